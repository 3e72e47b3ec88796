#include "layout.h"

#include "hermitian.h"
#include "toeplitz.h"

#include <math.h>

enum {
    R_COLUMNS = 5 /* to which R's write wraps */
};

/* The table without its first rows and columns. */
typedef struct corner {
    const table *t;
    size_t row, column;
} corner;

typedef struct readings {
    layout first;
    int count;
    bool disagree;
} readings;

static strip down(corner c) {
    return (strip){c.t->values + c.row * c.t->columns + c.column, c.t->rows - c.row, c.t->columns};
}

static strip across(corner c) {
    return (strip){down(c).first, c.t->columns - c.column, 1};
}

static matrix square_at(corner c) {
    return (matrix){c.t, SHAPE_SQUARE, down(c)};
}

static bool is_matrix(corner c, layout *found) {
    structure unused;
    *found = (layout){.matrix = square_at(c)};
    return down(c).count == across(c).count && find_toeplitz(found->matrix, &unused);
}

static nb_status require_hermitian_at(corner c, nb_error *error) {
    asymmetry unused;
    return down(c).count == across(c).count ? require_hermitian(square_at(c), &unused, error)
                                            : NB_NOT_APPLICABLE;
}

static void collect(corner c, readings *found) {
    const size_t rows = down(c).count;
    const size_t columns = across(c).count;
    layout reading = {.matrix = {c.t, SHAPE_COLUMN, rows == 1 ? across(c) : down(c)},
                      .depends_on_lines = c.t->columns == 1};
    if (rows == 1 || columns == 1 || is_matrix(c, &reading)) {
        found->first = found->count++ == 0 ? reading : found->first;
        found->disagree =
            found->disagree || !strips_agree(found->first.matrix.column, reading.matrix.column);
    }
    /* R writes row names before a column of lags, so there may be two indices. */
    if (rows > 1 && columns > 1 && c.column < 2 && strip_counts_up(down(c))) {
        collect((corner){c.t, c.row, c.column + 1}, found);
    }
    if (rows > 1 && columns > 2 && c.row == 0 && strip_counts_up(across(c))) {
        collect((corner){c.t, 1, c.column}, found);
    }
}

bool layout_unwrap(table *t, size_t count) {
    const size_t width = t->columns;
    const bool is_indexed = strip_counts_up((strip){t->values, t->rows, width});
    const bool starts_matrix = count > width + 1 && t->values[width] == t->values[1] &&
                               t->values[width + 1] == t->values[0];
    if (width < 3 || is_indexed || starts_matrix) {
        return false;
    }
    layout unused;
    t->rows = t->columns = (size_t)sqrt((double)count);
    if (t->rows * t->columns != count || !is_matrix((corner){t, 0, 0}, &unused)) {
        t->rows = 1;
        t->columns = count;
    }
    return true;
}

/* Without the index that a square matrix may have beside it, or above it. */
static corner body_of(const table *t) {
    const corner whole = {t, 0, 0};
    return (corner){t,
                    t->rows == t->columns + 1 && t->columns > 2 && strip_counts_up(across(whole)),
                    t->columns == t->rows + 1 && strip_counts_up(down(whole))};
}

nb_status layout_find_square(const table *t, layout *found, nb_error *error) {
    *found = (layout){.matrix = square_at(body_of(t))};
    return t->layers == 0 && found->matrix.column.count == across(body_of(t)).count
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT,
                         "%zu rows of %zu numbers are not a square matrix; for a first column or "
                         "blocks, use file:",
                         t->rows, t->columns);
}

static nb_status refuse(const table *t, nb_error *error) {
    const char *unit = t->lines != NULL ? "line" : "row";
    const size_t top = t->lines != NULL ? t->lines[0] : 1;
    size_t gap = 1;
    while (gap < t->rows && strip_counts_up((strip){t->values, 1, 1}) &&
           t->values[gap * t->columns] == t->values[0] + (nb_real)gap) {
        gap++;
    }
    return NB_FAIL(
        error, NB_BAD_INPUT,
        "%s %zu: %zu rows of %zu numbers are not one column, a column after an index that "
        "counts up from 0 or 1, or a square matrix",
        unit, t->lines != NULL && gap > 1 && gap < t->rows ? t->lines[gap] : top, t->rows,
        t->columns);
}

nb_status layout_find(const table *t, layout *found, nb_error *error) {
    const corner whole = {t, 0, 0};
    readings all = {0};
    if (t->layers > 0) {
        *found = (layout){.matrix = {t, SHAPE_BLOCKS, {t->values, t->rows * t->columns, 1}}};
        return t->rows == t->layers * t->columns
                   ? NB_OK
                   : NB_FAIL(error, NB_BAD_INPUT,
                             "it has three dimensions, but not the shape (blocks, s, s)");
    }
    /* Two lines of text are too few to rule out an index. */
    const bool is_hermitian = t->starts != NULL || require_hermitian_at(whole, error) == NB_OK;
    if (is_hermitian && (t->rows != 2 || t->lines == NULL)) {
        *found = (layout){.matrix = square_at(whole)};
        return NB_OK;
    }
    collect(whole, &all);
    *found = all.first;
    if (all.count > 0 && !all.disagree) {
        if (is_hermitian && found->matrix.shape == SHAPE_COLUMN) {
            found->doubt = "its two rows are taken as values with an index; for a 2 x 2 matrix, "
                           "use matrix:PATH";
        }
        return NB_OK;
    }
    if (all.disagree && is_matrix(whole, found)) {
        found->doubt =
            t->rows == 2 ? "its two rows are taken as a matrix, not as values with an index" : NULL;
        return NB_OK;
    }
    if (all.disagree) {
        found->is_ambiguous = true;
        return NB_FAIL(error, NB_BAD_INPUT,
                       "%s %zu: ambiguous: this is both a matrix and values with an index; save "
                       "the first column alone",
                       t->lines != NULL ? "line" : "row", t->lines != NULL ? t->lines[0] : 1);
    }
    const nb_status as_matrix = require_hermitian_at(body_of(t), error);
    if (as_matrix == NB_OK) {
        *found = (layout){.matrix = square_at(body_of(t))};
        return NB_OK;
    }
    table unwrapped = *t;
    if (t->lines != NULL && t->columns == R_COLUMNS && t->rows != R_COLUMNS &&
        layout_unwrap(&unwrapped, t->rows * t->columns)) {
        NB_TRY(layout_find(&unwrapped, found, error));
        found->matrix.table = t;
        found->doubt =
            "its rows of five are taken as one list that is wrapped, as R's write saves it";
        return NB_OK;
    }
    return as_matrix == NB_NOT_APPLICABLE ? refuse(t, error) : as_matrix;
}
