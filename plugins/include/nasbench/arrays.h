/* An extension for the symbol that takes the arrays which programs hand to the library. */
#ifndef NASBENCH_ARRAYS_H
#define NASBENCH_ARRAYS_H

#include <nasbench/symbol.h>

#define NB_ARRAYS "nasbench.arrays"

/* In C's order: a first column, a square matrix, or blocks of shape (blocks, s, s). */
typedef struct nb_array {
    uint32_t size;
    const void *entries;
    bool is_complex, is_single; /* else real, and double */
    int dimensions;
    int64_t shape[3];
    bool is_long; /* long double */
    bool is_text; /* each entry is a pointer to a number, as band: takes it */
    /* Unless they are null, a sparse square matrix: the places of its `count` entries, from 0. */
    const int64_t *rows, *columns;
    int64_t count;
} nb_array;

typedef struct nb_arrays {
    uint32_t size;
    /* As nb_symbol.open. The state keeps no pointer to the array. */
    nb_status (*open)(const nb_host *host, const nb_array *array, nb_symbol_instance *instance,
                      nb_error *error);
} nb_arrays;

#endif
