#ifndef NB_REFERENCE_REFERENCE_H
#define NB_REFERENCE_REFERENCE_H

#include "reference/dense.h"

#include <nasbench/routes.h>

/* nb_host.isolate and nb_host.reference */
nb_status nb_reference_isolate(const nb_chain *chain, int64_t first, int64_t count,
                               double tolerance, nb_real *eigenvalues, nb_error *error);
nb_status nb_reference(const nb_problem *visible, int64_t n, int64_t first, int64_t count,
                       nb_real *eigenvalues, nb_real *bound, nb_error *error);
/* nb_routes.solve and solve_within */
nb_status nb_reference_by(const nb_problem *visible, nb_route named, int64_t n, int64_t first,
                          int64_t count, nb_real *eigenvalues, nb_real *bound, nb_error *error);
nb_status nb_reference_within(const nb_problem *visible, nb_way way, int64_t n, int64_t first,
                              int64_t count, nb_real *eigenvalues, nb_real *bound, nb_error *error);
/* The dense route with its vectors, for a problem as it was given. The tolerance is
 * nb_dense_request's. */
nb_status nb_reference_pairs(const nb_problem *visible, int64_t n, double tolerance,
                             nb_dense_solution *solution, nb_error *error);

#endif
