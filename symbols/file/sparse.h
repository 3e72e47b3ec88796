/* Builds a table from the entries that a file lists. A square matrix that is too large to hold
 * whole is kept as its first column, and must be exactly Hermitian Toeplitz. */
#ifndef FILE_SPARSE_H
#define FILE_SPARSE_H

#include "table.h"

typedef struct sparse {
    table *t;
    size_t rows, columns;
    size_t *listed; /* for a large matrix, how many entries each lag has had */
} sparse;

/* Whatever the outcome, the caller frees the table and `listed`. */
nb_status sparse_start(sparse *s, size_t rows, size_t columns, bool is_complex, table *t,
                       nb_error *error);
/* Rows and columns count from 0. */
nb_status sparse_add(const sparse *s, size_t row, size_t column, nb_complex value, nb_error *error);
nb_status sparse_finish(const sparse *s, nb_error *error);

#endif
