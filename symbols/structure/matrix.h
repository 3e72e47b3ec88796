/* A matrix as the user holds it, with all the digits that were given. Readers of files and the
 * library's arrays both make one. */
#ifndef STRUCTURE_MATRIX_H
#define STRUCTURE_MATRIX_H

#include "table.h"
#include "tiles.h"

typedef enum matrix_shape {
    SHAPE_COLUMN, /* its first column alone */
    SHAPE_SQUARE,
    SHAPE_BLOCKS /* its first column of blocks */
} matrix_shape;

typedef struct matrix {
    const table *table;
    matrix_shape shape;
    strip column; /* the first; for blocks, all their entries; if it is sparse, only the count holds
                   */
} matrix;

/* Walks along the entries of a row that the table holds. */
typedef struct walk {
    const nb_real *at, *end;
    const uint32_t *place; /* null if they follow each other */
    int64_t column;
} walk;

static inline int64_t matrix_order(matrix m) {
    return (int64_t)m.column.count;
}

/* From this column to before that one. */
static inline walk walk_row(matrix m, int64_t row, int64_t from, int64_t to) {
    const table *t = m.table;
    if (t->starts == NULL) {
        const nb_real *first = m.column.first + (size_t)row * m.column.stride;
        return (walk){first + from, first + to, NULL, from};
    }
    const size_t first = first_not_below(t->places, t->starts[row], t->starts[row + 1], from);
    const size_t end = first_not_below(t->places, first, t->starts[row + 1], to);
    return (walk){t->values + first, t->values + end, t->places + first,
                  first < end ? t->places[first] : to};
}

static inline void walk_on(walk *w) {
    w->at++;
    w->column = w->place != NULL && w->at < w->end ? *++w->place : w->column + 1;
}

static inline nb_complex matrix_value(matrix m, int64_t row, int64_t column) {
    const walk w = walk_row(m, row, column, column + 1);
    return w.at < w.end ? table_entry(m.table, w.at) : (nb_complex){0, 0};
}

static inline tile_entry matrix_entry(matrix m, int64_t row, int64_t column) {
    const walk w = walk_row(m, row, column, column + 1);
    return w.at < w.end ? (tile_entry){table_entry(m.table, w.at), table_spelling(m.table, w.at)}
                        : (tile_entry){{0, 0}, NULL};
}

#endif
