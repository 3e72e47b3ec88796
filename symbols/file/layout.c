#include "layout.h"

#include <math.h>
#include <quadmath.h>
#include <string.h>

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

/* In the real part's mantissa. A fraction is exact, and a whole number has no digit that was
 * rounded. */
static int significant_digits(const char *spelling) {
    spelling += strspn(spelling, "+-");
    const size_t length = strspn(spelling, "0123456789.");
    if (spelling[length] == '/' || memchr(spelling, '.', length) == NULL) {
        return 0;
    }
    const size_t zeros = strspn(spelling, "0.");
    return (int)(length - zeros) - (memchr(spelling + zeros, '.', length - zeros) != NULL);
}

/* What printing, and computing on a rounded grid, can have moved two entries apart by. */
static nb_real rounding_of(corner c) {
    const strip first = down(c);
    nb_real largest = 0;
    int digits = 0;
    bool fits_single = first.count > 2;
    bool is_whole = true;
    for (const nb_real *at = first.first; at < first.first + first.count * first.stride;
         at += first.stride) {
        const char *spelling = table_spelling(c.t, at);
        const int own = spelling != NULL ? significant_digits(spelling) : 0;
        largest = fmaxq(largest, fabsq(*at));
        digits = own > digits ? own : digits;
        fits_single = fits_single && fabsq((float)*at - *at) <= 1e-15 * fabsq(*at) + 1e-45;
        is_whole = is_whole && *at == rintq(*at);
    }
    const double printed = digits >= 4 && !is_whole ? 1.01 * pow(10, 1 - digits) : 0;
    const bool is_single =
        c.t->is_single || (fits_single && digits > 9) || (digits >= 7 && digits <= 9);
    return largest * (printed + (is_single ? 0x1p-21 * (double)(first.count + 4) : 0x1p-32) *
                                    (!is_whole || largest < 1e6));
}

/* False, with the place, if an entry of a square differs from the first column's by more than
 * rounding. */
static bool is_toeplitz(corner c, layout *found, size_t *row, size_t *column) {
    const strip first = down(c);
    const nb_real rounding = rounding_of(c);
    *found = (layout){.column = first};
    for (*row = 0; *row < first.count; ++*row) {
        nb_real sum = 0;
        for (*column = 0; *column < first.count; ++*column) {
            const size_t lag = *row > *column ? *row - *column : *column - *row;
            const nb_complex own = table_entry(c.t, first.first + *row * first.stride + *column);
            const nb_complex due = table_entry(c.t, first.first + lag * first.stride);
            const nb_real gap =
                fabsq(own.re - due.re) + fabsq(own.im - (*row > *column ? due.im : -due.im));
            if (gap > rounding) {
                return false;
            }
            sum += gap;
            found->largest_gap = fmaxq(found->largest_gap, gap);
        }
        found->norm_of_gaps = fmaxq(found->norm_of_gaps, sum);
    }
    return true;
}

static bool is_matrix(corner c, layout *found) {
    size_t row = 0;
    size_t column = 0;
    return down(c).count == across(c).count && is_toeplitz(c, found, &row, &column);
}

static void collect(corner c, readings *found) {
    const size_t rows = down(c).count;
    const size_t columns = across(c).count;
    layout reading = {.column = rows == 1 ? across(c) : down(c),
                      .depends_on_lines = c.t->columns == 1};
    if (rows == 1 || columns == 1 || is_matrix(c, &reading)) {
        found->first = found->count++ == 0 ? reading : found->first;
        found->disagree = found->disagree || !strips_agree(found->first.column, reading.column);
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

static nb_error show(const table *t, const nb_real *value) {
    const nb_complex z = table_entry(t, value);
    nb_error text;
    nb_explain(&text, z.im != 0 ? "%.12Lg%+.12Lgi" : "%.12Lg", (long double)z.re,
               (long double)z.im);
    return text;
}

/* Without the index that a square matrix may have beside it, or above it. */
static corner body_of(const table *t) {
    const corner whole = {t, 0, 0};
    return (corner){t,
                    t->rows == t->columns + 1 && t->columns > 2 && strip_counts_up(across(whole)),
                    t->columns == t->rows + 1 && strip_counts_up(down(whole))};
}

static bool is_hermitian(corner c) {
    const strip first = down(c);
    const nb_real rounding = rounding_of(c);
    for (size_t row = 0; row < first.count; row++) {
        for (size_t column = 0; column <= row; column++) {
            const nb_complex below = table_entry(c.t, first.first + row * first.stride + column);
            const nb_complex above = table_entry(c.t, first.first + column * first.stride + row);
            if (fabsq(below.re - above.re) + fabsq(below.im + above.im) > rounding) {
                return false;
            }
        }
    }
    return true;
}

nb_status layout_find_square(const table *t, layout *found, nb_error *error) {
    *found = (layout){.column = down(body_of(t))};
    return t->layers == 0 && found->column.count == across(body_of(t)).count
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT,
                         "%zu rows of %zu numbers are not a square matrix; for a first column or "
                         "blocks, use file:",
                         t->rows, t->columns);
}

static nb_status refuse(const table *t, nb_error *error) {
    const char *unit = t->lines != NULL ? "line" : "row";
    const corner body = body_of(t);
    const strip first = down(body);
    layout unused;
    size_t row = 0;
    size_t column = 0;
    if (first.count == across(body).count && !is_toeplitz(body, &unused, &row, &column)) {
        const size_t lag = row > column ? row - column : column - row;
        return NB_FAIL(error, NB_BAD_INPUT,
                       "%s %zu: the matrix is not %s Toeplitz: entry (%zu, %zu) is %.50s, but "
                       "entry (%zu, 1) is %.50s%s",
                       unit, t->lines != NULL ? t->lines[row + body.row] : row + 1,
                       t->imaginary != NULL ? "Hermitian" : "symmetric", row + 1, column + 1,
                       show(t, first.first + row * first.stride + column).message, lag + 1,
                       show(t, first.first + lag * first.stride).message,
                       is_hermitian(body)
                           ? "; for a band with changed corners or blocks, use matrix:PATH"
                           : "");
    }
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
        *found = (layout){.column = {t->values, t->rows * t->columns, 1}};
        return t->rows == t->layers * t->columns
                   ? NB_OK
                   : NB_FAIL(error, NB_BAD_INPUT,
                             "it has three dimensions, but not the shape (blocks, s, s)");
    }
    if (t->is_literal && t->columns > 1) {
        return is_matrix(whole, found) ? NB_OK : refuse(t, error);
    }
    collect(whole, &all);
    *found = all.first;
    if (all.count > 0 && !all.disagree) {
        return NB_OK;
    }
    if (all.disagree && is_matrix(whole, found)) {
        found->doubt =
            t->rows == 2 ? "its two rows are taken as a matrix, not as values with an index" : NULL;
        return NB_OK;
    }
    if (all.disagree) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "%s %zu: ambiguous: this is both a matrix and values with an index; save "
                       "the first column alone",
                       t->lines != NULL ? "line" : "row", t->lines != NULL ? t->lines[0] : 1);
    }
    table unwrapped = *t;
    if (t->lines != NULL && t->columns == R_COLUMNS && t->rows != R_COLUMNS &&
        layout_unwrap(&unwrapped, t->rows * t->columns)) {
        NB_TRY(layout_find(&unwrapped, found, error));
        found->doubt =
            "its rows of five are taken as one list that is wrapped, as R's write saves it";
        return NB_OK;
    }
    return refuse(t, error);
}
