/* Which route the reference solver takes, and what it will cost. */
#ifndef NB_REFERENCE_ROUTE_H
#define NB_REFERENCE_ROUTE_H

#include <nasbench/routes.h>

typedef struct nb_chosen_route {
    nb_route route;
    int64_t bandwidth; /* n - 1 on the dense route */
    double seconds;
    bool is_solved; /* the problem has the solution already */
} nb_chosen_route;

/* NB_NOT_APPLICABLE, with the largest n that would fit, if none fits in memory. */
nb_status nb_choose_route(const nb_problem *problem, nb_way way, int64_t n, int64_t count,
                          nb_chosen_route *chosen, nb_error *error);
/* The same for the dense route with its vectors. */
nb_status nb_dense_vectors_cost(const nb_problem *problem, int64_t n, double *seconds,
                                nb_error *error);
/* nb_routes.cost_within and cost, nb_host.reference_cost and nb_host.isolate_cost */
nb_status nb_way_cost(const nb_problem *problem, nb_way way, int64_t n, int64_t count,
                      double *seconds, nb_error *error);
nb_status nb_route_cost(const nb_problem *problem, nb_route named, int64_t n, int64_t count,
                        double *seconds, nb_error *error);
nb_status nb_reference_cost(const nb_problem *problem, int64_t n, int64_t count, double *seconds,
                            nb_error *error);
double nb_isolate_cost(const nb_problem *problem, int64_t n, int64_t count);

#endif
