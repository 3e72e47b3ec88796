#include "sparse.h"

#include <stdlib.h>

nb_status sparse_start(sparse *s, size_t rows, size_t columns, bool is_complex, table *t,
                       nb_error *error) {
    const bool is_large = rows == columns && rows > 1024;
    *s = (sparse){t, rows, columns, NULL};
    NB_TRY(table_allocate(t, rows, is_large ? 1 : columns, is_complex, error));
    s->listed = is_large ? calloc(rows, sizeof *s->listed) : NULL;
    return is_large && s->listed == NULL ? NB_OUT_OF_MEMORY(error) : NB_OK;
}

nb_status sparse_add(const sparse *s, size_t row, size_t column, nb_complex value,
                     nb_error *error) {
    if (row >= s->rows || column >= s->columns) {
        return NB_FAIL(error, NB_BAD_INPUT, "entry (%zu, %zu) is outside the matrix", row + 1,
                       column + 1);
    }
    const size_t lag = row > column ? row - column : column - row;
    const size_t at = s->listed != NULL ? lag : row * s->columns + column;
    if (value.re == 0 && value.im == 0) {
        return NB_OK;
    }
    value.im *= s->listed != NULL && row < column ? -1 : 1;
    const nb_complex before = table_entry(s->t, s->t->values + at);
    if (s->listed != NULL && s->listed[lag]++ > 0 &&
        (before.re != value.re || before.im != value.im)) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "the matrix is not Hermitian Toeplitz: entry (%zu, %zu) is %.17Lg, but an "
                       "earlier one at its lag is %.17Lg",
                       row + 1, column + 1, (long double)value.re, (long double)before.re);
    }
    if (s->listed == NULL && (before.re != 0 || before.im != 0)) {
        return NB_FAIL(error, NB_BAD_INPUT, "entry (%zu, %zu) is listed twice", row + 1,
                       column + 1);
    }
    s->t->values[at] = value.re;
    if (s->t->imaginary != NULL) {
        s->t->imaginary[at] = value.im;
    }
    return NB_OK;
}

nb_status sparse_finish(const sparse *s, nb_error *error) {
    for (size_t lag = 0; s->listed != NULL && lag < s->rows; lag++) {
        const size_t due = (lag == 0 ? 1 : 2) * (s->rows - lag);
        if (s->listed[lag] != 0 && s->listed[lag] != due) {
            return NB_FAIL(error, NB_BAD_INPUT,
                           "the matrix is not Hermitian Toeplitz: %zu of the %zu entries at lag "
                           "%zu are not zero",
                           s->listed[lag], due, lag);
        }
    }
    return table_require_finite(s->t, error);
}
