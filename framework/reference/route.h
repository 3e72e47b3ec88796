/* Which solver is the best one, and what it will cost. */
#ifndef NB_REFERENCE_ROUTE_H
#define NB_REFERENCE_ROUTE_H

#include <nasbench/plugin.h>

typedef enum nb_way {
    NB_BY_HALVES,  /* dense, real symmetric Toeplitz */
    NB_AS_A_WHOLE, /* dense, any other kind */
    NB_BY_STURM_COUNTS,
    NB_BY_DOUBLING
} nb_way;

typedef struct nb_route {
    nb_way way;
    int64_t bandwidth; /* n - 1 on a dense route */
    double seconds;
} nb_route;

static inline bool nb_is_dense(nb_way way) {
    return way == NB_BY_HALVES || way == NB_AS_A_WHOLE;
}

/* NB_NOT_APPLICABLE, with the largest n that would fit, if none fits in memory. */
nb_status nb_choose_route(const nb_problem *problem, int64_t n, int64_t count, nb_route *route,
                          nb_error *error);
/* nb_host.reference_cost and nb_host.isolate_cost */
nb_status nb_reference_cost(const nb_problem *problem, int64_t n, int64_t count, double *seconds,
                            nb_error *error);
double nb_isolate_cost(const nb_problem *problem, int64_t n, int64_t count);

#endif
