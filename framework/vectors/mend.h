/* The dense route's vectors, with those that it leaves in doubt redone by the chain. */
#ifndef NB_VECTORS_MEND_H
#define NB_VECTORS_MEND_H

#include "vectors/of_dense.h"

/* Sets the set's error. For one that draws a warning, the chain is given much more time. *redone is
 * how many vectors it gave. */
nb_status nb_mend_vectors(const nb_problem *problem, int64_t n, double tolerance,
                          nb_wanted_vector *wanted, nb_vector_set *set, int64_t *redone,
                          nb_error *error);

#endif
