/* Eigenvectors of a chain in O(n) each, to rounding, however small the gaps. Eigenvalues that agree
 * to 55 digits or more may count as one that is repeated. */
#ifndef NB_VECTORS_OF_CHAIN_H
#define NB_VECTORS_OF_CHAIN_H

#include "vectors/of_dense.h"

#include <nasbench/extensions.h>

/* The two parts of nb_vectors. The cost is that of the wanted vectors whose own angle is at least
 * this. */
nb_status nb_chain_vectors_cost(const nb_problem *problem, int64_t n,
                                const nb_wanted_vector *wanted, int64_t count, double least_angle,
                                double *seconds, nb_error *error);
nb_status nb_chain_vectors(const nb_problem *problem, int64_t n, nb_vector_set *set,
                           nb_error *error);
/* Whether these eigenvalues, which are all close to `value`, agree to 55 digits. */
nb_status nb_chain_repeats(const nb_problem *problem, int64_t n, nb_range tie, nb_real value,
                           bool *is_repeated, nb_error *error);

#endif
