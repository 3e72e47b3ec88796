#ifndef NB_VECTORS_NORMALISE_H
#define NB_VECTORS_NORMALISE_H

#include "problem/problem.h"

#include <nasbench/extensions.h>

/* Makes the first entry above half the largest modulus real and positive. A vector that is
 * symmetric or skew up to rounding, and has to be, is made exactly so. It fails on one that is zero
 * or not finite. */
nb_status nb_normalise_vectors(const nb_host_problem *problem, int64_t n, const nb_vector_set *set,
                               nb_error *error);
/* From the order in which a ring is solved to that of its sites. */
nb_status nb_unfold_vectors(const nb_host_problem *problem, int64_t n, const nb_vector_set *set,
                            nb_error *error);

#endif
