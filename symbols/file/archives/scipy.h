/* The sparse matrices that SciPy's save_npz writes. */
#ifndef FILE_ARCHIVES_SCIPY_H
#define FILE_ARCHIVES_SCIPY_H

#include "npy.h"
#include "table.h"

typedef struct scipy_matrix {
    const char *format; /* csr, csc, bsr, coo or dia */
    npy_array shape, data;
    npy_array places[2]; /* indices and indptr; row and col; or offsets */
} scipy_matrix;

nb_status table_from_scipy(const scipy_matrix *m, table *t, nb_error *error);

#endif
