/* Counts the eigenvalues of a banded pencil below each of several shifts at once. */
#ifndef NB_REFERENCE_INERTIA_H
#define NB_REFERENCE_INERTIA_H

#include "reference/matrices.h"

enum {
    NB_LANES = 16
};

typedef struct nb_inertia {
    int64_t below;
    /* |det(T_n(f) - shift T_n(g))| = mantissa 2^exponent, up to a constant factor */
    double mantissa, exponent;
} nb_inertia;

typedef struct nb_inertia_work nb_inertia_work;

/* Null if memory runs out. Freed with free. Its size depends on the bandwidth only. */
nb_inertia_work *nb_inertia_work_new(const nb_matrices *matrices);
void nb_count_below(nb_inertia_work *work, const nb_real shifts[NB_LANES],
                    nb_inertia counts[NB_LANES]);

#endif
