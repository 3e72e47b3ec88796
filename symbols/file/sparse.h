/* Builds a table from the entries that a file or a program lists, in any order. Those at one place
 * add up. */
#ifndef FILE_SPARSE_H
#define FILE_SPARSE_H

#include "table.h"

typedef struct listed_entry {
    nb_complex value;
    uint32_t row, column;
    uint32_t spelled_at; /* in the table's spellings */
} listed_entry;

typedef struct sparse {
    table *t;
    size_t rows, columns;
    bool is_complex;
    listed_entry *listed;
    size_t count, capacity;
    uint32_t spelled_at; /* of the entries that are added next */
} sparse;

/* Whatever the outcome, the caller frees the table and `listed`. */
nb_status sparse_start(sparse *s, size_t rows, size_t columns, bool is_complex, table *t,
                       nb_error *error);
/* Rows and columns count from 0. */
nb_status sparse_add(sparse *s, size_t row, size_t column, nb_complex value, nb_error *error);
/* The table stays sparse if it is square. */
nb_status sparse_finish(const sparse *s, nb_error *error);

#endif
