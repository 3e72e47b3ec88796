/* An array in NumPy's format, read where it lies. */
#ifndef FILE_NPY_H
#define FILE_NPY_H

#include "storage.h"

typedef struct npy_array {
    storage part; /* the real or the imaginary one */
    bool is_complex, is_single, by_columns;
    int dimensions;
    size_t extents[3]; /* 1 beyond the dimensions */
    size_t count;
    const char *data;
} npy_array;

nb_status npy_open(const char *bytes, size_t length, npy_array *a, nb_error *error);
/* The entries count row by row, however they are stored. */
nb_complex npy_entry(const npy_array *a, size_t i);

#endif
