/* What the reference solvers work from: the entries alone. */
#ifndef NB_REFERENCE_MATRICES_H
#define NB_REFERENCE_MATRICES_H

#include "reference/bands.h"

#include <nasbench/order.h>

#include <stdlib.h>

/* The pencil T_n(f) - lambda T_n(g). Both columns are scaled so that their entries are below 1. */
typedef struct nb_matrices {
    int64_t n;
    int threads;
    const nb_session *session;
    int64_t bandwidth; /* below n; the columns have one entry more */
    const nb_real *f;
    const nb_real *g;      /* null for the identity */
    nb_real units[2];      /* that they were divided by */
    nb_real errors[2];     /* bounds on the norm of what T_n(f) and T_n(g) are off by */
    const nb_bands *bands; /* in place of the columns, unless it is null */
} nb_matrices;

static inline bool nb_is_pencil(const nb_matrices *matrices) {
    return matrices->bands != NULL ? matrices->bands->entries[NB_MATRIX_G] != NULL
                                   : matrices->g != NULL;
}

/* Eigenvalues first .. first+count-1, and, unless bound is null, a limit on the error of any beyond
 * `relative` times itself. */
nb_status nb_solve_banded(const nb_matrices *matrices, int64_t first, int64_t count,
                          double relative, nb_real *eigenvalues, nb_real *bound, nb_error *error);

static inline void nb_sort_reals(nb_real *values, int64_t count) {
    qsort(values, (size_t)count, sizeof *values, nb_ascending);
}

#endif
