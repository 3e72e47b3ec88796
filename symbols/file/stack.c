#include "stack.h"

#include "tiles.h"

#include <quadmath.h>
#include <stdlib.h>
#include <string.h>

#define NEARLY 1e-5 /* a block that is Hermitian to single precision is meant to be */

typedef struct view {
    size_t layers, rows, columns;
    size_t layer_step, row_step, column_step;
} view;

/* Of the entry that is the i-th when they are taken row by row. */
static size_t place(view v, size_t i) {
    return i / v.columns / v.rows * v.layer_step + i / v.columns % v.rows * v.row_step +
           i % v.columns * v.column_step;
}

static nb_complex entry(const table *t, view v, size_t i) {
    return table_entry(t, t->values + place(v, i));
}

static bool starts_hermitian(const table *t, view v) {
    nb_real largest = 0;
    nb_real gap = 0;
    for (size_t i = 0; i < v.rows * v.rows; i++) {
        const nb_complex mirrored = entry(t, v, i % v.rows * v.rows + i / v.rows);
        largest = fmaxq(largest, tile_size(mirrored));
        gap = fmaxq(gap, tile_gap(entry(t, v, i), (nb_complex){mirrored.re, -mirrored.im}));
    }
    return gap <= NEARLY * largest;
}

static bool views_agree(const table *t, view a, view b) {
    for (size_t i = 0; i < t->rows; i++) {
        if (tile_gap(entry(t, a, i), entry(t, b, i)) != 0) {
            return false;
        }
    }
    return true;
}

/* An array that is null stays so. */
static bool sort(void *array, size_t size, view v) {
    const size_t count = v.layers * v.rows * v.columns;
    char *copy = array != NULL ? malloc(count * size) : NULL;
    if (copy == NULL) {
        return array == NULL;
    }
    memcpy(copy, array, count * size);
    for (size_t i = 0; i < count; i++) {
        memcpy((char *)array + i * size, copy + place(v, i) * size, size);
    }
    free(copy);
    return true;
}

static nb_status choose_view(const table *t, const size_t extents[3], view *chosen,
                             nb_error *error) {
    const size_t page = extents[0] * extents[1];
    const view last = {extents[2], extents[0], extents[1], page, 1, extents[0]};
    const view first = {extents[0], extents[1], extents[2], 1, extents[0], page};
    *chosen = last;
    if (last.layers == 1 || (last.rows == last.columns && first.rows != first.columns)) {
        return NB_OK;
    }
    if (first.rows != first.columns) {
        return NB_FAIL(
            error, NB_BAD_INPUT,
            "it has three dimensions, but not the shape (s, s, blocks) or (blocks, s, s)");
    }
    if (last.rows != last.columns || !starts_hermitian(t, last)) {
        *chosen = first;
    } else if (starts_hermitian(t, first) && !views_agree(t, first, last)) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "ambiguous: its blocks may be A(:,:,k), as in MATLAB, or A[k], as in NumPy; "
                       "append a block of zeros, so that it is no cube");
    }
    return NB_OK;
}

nb_status stack_arrange(table *t, const size_t extents[3], nb_error *error) {
    view v;
    NB_TRY(choose_view(t, extents, &v, error));
    if (!sort(t->values, sizeof *t->values, v) || !sort(t->imaginary, sizeof *t->imaginary, v) ||
        !sort(t->spelled_at, sizeof *t->spelled_at, v)) {
        return NB_OUT_OF_MEMORY(error);
    }
    free(t->lines);
    t->lines = NULL;
    t->layers = extents[2] > 1 ? v.layers : 0;
    t->rows = v.layers * v.rows;
    t->columns = v.columns;
    return NB_OK;
}
