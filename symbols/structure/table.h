/* The numbers of a file or an array. */
#ifndef STRUCTURE_TABLE_H
#define STRUCTURE_TABLE_H

#include <nasbench/plugin.h>

enum {
    TABLE_MAX_VALUES = 1 << 28
};

#define UNSPELLED UINT32_MAX

typedef struct table {
    nb_real *values;    /* row by row */
    nb_real *imaginary; /* their imaginary parts; or null */
    size_t *lines;      /* of each row; null for a binary file */
    /* A sparse table is square, and has only some values: where each row's start, and their
     * columns. Else null. */
    size_t *starts;
    uint32_t *places;
    size_t rows, columns;
    size_t layers;  /* of an array with three dimensions, which lie one below the other; else 0 */
    bool is_single; /* it was saved as float32 */
    bool is_unlimited; /* but by memory, since a program has handed it over */
    bool is_ambiguous; /* it was refused for having two readings */
    bool was_square;   /* only the first column of it is kept */
    bool was_wrapped;  /* its lines are not its rows */
    /* For a text file, each value as nb_scan_complex read it, by its offset in `spellings`. */
    char *spellings;
    uint32_t *spelled_at; /* or UNSPELLED */
} table;

/* Part of a table. */
typedef struct strip {
    const nb_real *first;
    size_t count, stride;
} strip;

/* NB_BAD_INPUT if there would be no values, or too many. */
nb_status table_require_room(const table *t, size_t rows, size_t columns, nb_error *error);
/* Makes a zeroed table of this shape. Whatever the outcome, the caller frees it. */
nb_status table_allocate(table *t, size_t rows, size_t columns, bool is_complex, nb_error *error);
/* NB_BAD_INPUT, with the place, if an entry is NaN or infinite. */
nb_status table_require_finite(const table *t, nb_error *error);
void table_free(table *t);

/* These take a pointer into the values. */
static inline nb_complex table_entry(const table *t, const nb_real *value) {
    return (nb_complex){*value, t->imaginary != NULL ? t->imaginary[value - t->values] : 0};
}

/* Null for a binary file. */
const char *table_spelling(const table *t, const nb_real *value);

bool strips_agree(strip a, strip b);
/* 0, 1, 2, ... or 1, 2, 3, ... */
bool strip_counts_up(strip s);

#endif
