/* Whether the banded or the dense solver is the better one, and what it will cost. */
#ifndef NB_REFERENCE_ROUTE_H
#define NB_REFERENCE_ROUTE_H

#include <nasbench/plugin.h>

typedef struct nb_route {
    bool banded;
    int64_t bandwidth; /* n - 1 on the dense route */
    double seconds;
} nb_route;

/* NB_NOT_APPLICABLE, with the largest n that would fit, if neither fits in memory. */
nb_status nb_choose_route(const nb_problem *problem, int64_t n, int64_t count, nb_route *route,
                          nb_error *error);
/* nb_host.reference_cost */
nb_status nb_reference_cost(const nb_problem *problem, int64_t n, int64_t count, double *seconds,
                            nb_error *error);

#endif
