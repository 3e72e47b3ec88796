#include "sparse.h"

#include <stdlib.h>

enum {
    NUMBERS_A_ROW = 16
};

nb_status sparse_start(sparse *s, size_t rows, size_t columns, bool is_complex, table *t,
                       nb_error *error) {
    *s = (sparse){.t = t,
                  .rows = rows,
                  .columns = columns,
                  .is_complex = is_complex,
                  .spelled_at = UNSPELLED};
    NB_TRY(table_require_room(t, rows, rows == columns ? 1 : columns, error));
    /* A few bytes can declare any size, so a row counts as several numbers. */
    return table_require_room(t, rows * (rows == columns ? 1 : columns), NUMBERS_A_ROW, error);
}

nb_status sparse_add(sparse *s, size_t row, size_t column, nb_complex value, nb_error *error) {
    if (row >= s->rows || column >= s->columns) {
        return NB_FAIL(error, NB_BAD_INPUT, "entry (%zu, %zu) is outside the matrix", row + 1,
                       column + 1);
    }
    if (value.re == 0 && value.im == 0) {
        return NB_OK;
    }
    if (s->count == s->capacity) {
        NB_TRY(table_require_room(s->t, s->count + 1, 1, error));
        s->capacity = 2 * s->capacity + 64;
        listed_entry *grown = realloc(s->listed, s->capacity * sizeof *grown);
        if (grown == NULL) {
            return NB_OUT_OF_MEMORY(error);
        }
        s->listed = grown;
    }
    s->listed[s->count++] = (listed_entry){value, (uint32_t)row, (uint32_t)column, s->spelled_at};
    return NB_OK;
}

/* A stable sort by counting. `from` may be null for the order in which they were listed. */
static void sort_by(const sparse *s, bool by_row, const uint32_t *from, size_t *ends,
                    uint32_t *to) {
    const size_t keys = by_row ? s->rows : s->columns;
    for (size_t key = 0; key <= keys; key++) {
        ends[key] = 0;
    }
    for (size_t i = 0; i < s->count; i++) {
        ends[(by_row ? s->listed[i].row : s->listed[i].column) + 1]++;
    }
    for (size_t key = 0; key < keys; key++) {
        ends[key + 1] += ends[key];
    }
    for (uint32_t i = 0; i < s->count; i++) {
        const uint32_t own = from != NULL ? from[i] : i;
        to[ends[by_row ? s->listed[own].row : s->listed[own].column]++] = own;
    }
}

static void add_up(const table *t, size_t at, const listed_entry *e) {
    const nb_complex before = table_entry(t, t->values + at);
    const bool is_first = before.re == 0 && before.im == 0;
    t->values[at] = is_first ? e->value.re : before.re + e->value.re;
    if (t->imaginary != NULL) {
        t->imaginary[at] += e->value.im;
    }
    t->spelled_at[at] = is_first ? e->spelled_at : UNSPELLED;
}

static nb_status compress(const sparse *s, nb_error *error) {
    table *t = s->t;
    uint32_t *sorted = calloc(s->count + 1, sizeof *sorted);
    t->places = calloc(s->count + 1, sizeof *t->places);
    t->starts = calloc(s->rows + 1, sizeof *t->starts);
    if (sorted == NULL || t->places == NULL || t->starts == NULL) {
        free(sorted);
        return NB_OUT_OF_MEMORY(error);
    }
    sort_by(s, false, NULL, t->starts, t->places);
    sort_by(s, true, t->places, t->starts, sorted);
    size_t count = 0;
    for (size_t row = 0, i = 0; row <= s->rows; row++) {
        t->starts[row] = count;
        for (; i < s->count && s->listed[sorted[i]].row == row; i++) {
            const listed_entry *e = &s->listed[sorted[i]];
            count += count == t->starts[row] || t->places[count - 1] != e->column;
            t->places[count - 1] = e->column;
            add_up(t, count - 1, e);
        }
    }
    t->rows = t->columns = s->rows;
    free(sorted);
    return NB_OK;
}

nb_status sparse_finish(const sparse *s, nb_error *error) {
    table *t = s->t;
    const bool is_square = s->rows == s->columns;
    NB_TRY(table_allocate(t, is_square ? s->count + 1 : s->rows, is_square ? 1 : s->columns,
                          s->is_complex, error));
    t->spelled_at = malloc(t->rows * t->columns * sizeof *t->spelled_at);
    if (t->spelled_at == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (size_t at = 0; at < t->rows * t->columns; at++) {
        t->spelled_at[at] = UNSPELLED;
    }
    for (size_t i = 0; !is_square && i < s->count; i++) {
        add_up(t, s->listed[i].row * s->columns + s->listed[i].column, &s->listed[i]);
    }
    NB_TRY(is_square ? compress(s, error) : NB_OK);
    return table_require_finite(t, error);
}
