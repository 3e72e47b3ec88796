/* Some eigenvectors of a band that is no chain, in O(n) each. */
#ifndef NB_VECTORS_OF_BAND_H
#define NB_VECTORS_OF_BAND_H

#include <nasbench/vectors.h>

/* The two parts of nb_vectors. */
nb_status nb_band_vectors_cost(const nb_problem *problem, int64_t n, int64_t count, double *seconds,
                               nb_error *error);
nb_status nb_band_vectors(const nb_problem *problem, int64_t n, nb_vector_set *set,
                          nb_error *error);

#endif
