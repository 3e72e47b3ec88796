/* The numbers of a file, and the first column that they stand for. */
#ifndef FILE_TABLE_H
#define FILE_TABLE_H

#include <nasbench/plugin.h>

enum {
    TABLE_MAX_VALUES = 1 << 24
};

typedef struct table {
    nb_real *values; /* row by row */
    size_t *lines;   /* of each row; null for a binary file */
    size_t rows, columns;
    /* For a text file, each value as nb_scan_number read it, by its offset in `spellings`. */
    char *spellings;
    uint32_t *spelled_at;
} table;

/* Part of a table. */
typedef struct strip {
    const nb_real *first;
    size_t count, stride;
} strip;

/* Takes one row or one column, either with an index beside it, or a symmetric Toeplitz matrix. It
 * fails if none fits, or if two fit and disagree. */
nb_status table_first_column(const table *t, strip *column, nb_error *error);
/* Null for a binary file. */
const char *table_spelling(const table *t, const nb_real *value);
bool strips_agree(strip a, strip b);
/* 0, 1, 2, ... or 1, 2, 3, ... */
bool strip_counts_up(strip s);
void table_free(table *t);

/* The caller frees the table, whatever the outcome. */
nb_status table_from_npy(const char *bytes, size_t length, table *t, nb_error *error);

#endif
