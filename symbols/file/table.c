#include "table.h"

#include <stdlib.h>

/* The table without its first rows and columns. */
typedef struct corner {
    const table *t;
    size_t row, column;
} corner;

typedef struct readings {
    strip first;
    int count;
    bool disagree;
} readings;

const char *table_spelling(const table *t, const nb_real *value) {
    return t->spellings != NULL ? t->spellings + t->spelled_at[value - t->values] : NULL;
}

bool strips_agree(strip a, strip b) {
    for (size_t i = 0; a.count == b.count && i < a.count; i++) {
        if (a.first[i * a.stride] != b.first[i * b.stride]) {
            return false;
        }
    }
    return a.count == b.count;
}

bool strip_counts_up(strip s) {
    for (size_t i = 0; i < s.count; i++) {
        if (s.first[i * s.stride] != s.first[0] + (nb_real)i) {
            return false;
        }
    }
    return s.first[0] == 0 || s.first[0] == 1;
}

static strip down(corner c) {
    return (strip){c.t->values + c.row * c.t->columns + c.column, c.t->rows - c.row, c.t->columns};
}

static strip across(corner c) {
    return (strip){down(c).first, c.t->columns - c.column, 1};
}

/* False, with the place, if an entry of a square differs from the first column's. */
static bool is_toeplitz(corner c, size_t *row, size_t *column) {
    const strip first = down(c);
    for (*row = 0; *row < first.count; ++*row) {
        for (*column = 0; *column < first.count; ++*column) {
            const size_t lag = *row > *column ? *row - *column : *column - *row;
            if (first.first[*row * first.stride + *column] != first.first[lag * first.stride]) {
                return false;
            }
        }
    }
    return true;
}

static void collect(corner c, readings *found) {
    const size_t rows = down(c).count;
    const size_t columns = across(c).count;
    size_t row = 0;
    size_t column = 0;
    if (rows == 1 || columns == 1 || (rows == columns && is_toeplitz(c, &row, &column))) {
        const strip reading = rows == 1 ? across(c) : down(c);
        found->first = found->count++ == 0 ? reading : found->first;
        found->disagree = found->disagree || !strips_agree(found->first, reading);
    }
    /* R writes row names before a column of lags, so there may be two indices. */
    if (rows > 1 && columns > 1 && c.column < 2 && strip_counts_up(down(c))) {
        collect((corner){c.t, c.row, c.column + 1}, found);
    }
    if (rows > 1 && columns > 2 && c.row == 0 && strip_counts_up(across(c))) {
        collect((corner){c.t, 1, c.column}, found);
    }
}

nb_status table_first_column(const table *t, strip *column, nb_error *error) {
    readings found = {0};
    collect((corner){t, 0, 0}, &found);
    *column = found.first;
    if (found.count > 0 && !found.disagree) {
        return NB_OK;
    }
    const char *unit = t->lines != NULL ? "line" : "row";
    const size_t top = t->lines != NULL ? t->lines[0] : 1;
    if (found.disagree) {
        return NB_FAIL(
            error, NB_BAD_INPUT,
            "%s %zu: ambiguous: this is both a matrix and values with an index; save the "
            "first column alone",
            unit, top);
    }
    const corner body = {t, 0,
                         t->columns == t->rows + 1 && strip_counts_up(down((corner){t, 0, 0}))};
    size_t row = 0;
    size_t entry = 0;
    if (down(body).count == across(body).count && !is_toeplitz(body, &row, &entry)) {
        return NB_FAIL(
            error, NB_BAD_INPUT,
            "%s %zu: the matrix is not symmetric Toeplitz: entry (%zu, %zu) differs from "
            "the first column's",
            unit, t->lines != NULL ? t->lines[row] : row + 1, row + 1, entry + 1);
    }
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

void table_free(table *t) {
    free(t->values);
    free(t->lines);
    free(t->spellings);
    free(t->spelled_at);
    *t = (table){0};
}
