/* The core of NA, MNA and NAS. A quantity q(theta, h) = sum_l c_l(theta) h^l is sampled on nested
 * grids; extrapolation gives the c_l at the coarse nodes, and local interpolation everywhere. */
#ifndef EXTRAPOLATION_EXPANSION_H
#define EXTRAPOLATION_EXPANSION_H

#include "settings.h"

#include <stdlib.h>

typedef struct expansion expansion;

/* One eigenvalue on one grid. At the nodes 0 and pi, lambda is the symbol's value there. */
typedef struct grid_point {
    const nb_host *host;
    const nb_curve *curve; /* at this grid's own n */
    const nb_curve *limit; /* for n to infinity */
    nb_real theta, lambda;
    bool is_end;
} grid_point;

typedef struct end_rule {
    bool has_node; /* the end itself is a node */
    int skip;      /* inner nodes left out */
} end_rule;

typedef struct expansion_recipe {
    nb_real (*quantity)(const grid_point *point);
    /* For the end at 0 of these curves: the coarsest grid's, and the limit. */
    end_rule (*end)(const nb_job *job, const nb_curve *coarse, const nb_curve *limit);
} expansion_recipe;

/* The result is freed with free. */
nb_status expansion_prepare(const nb_job *job, expansion_recipe recipe, void **prepared,
                            nb_error *error);
const nb_curve *expansion_limit(const nb_job *job);
/* sum_{l<level} c_l(theta_j) h^l. c_1 uses the `nodes` nearest nodes, each later one fewer. */
nb_real expansion_sum(const nb_job *job, int nodes, int64_t j);
int64_t expansion_next_break(const nb_job *job, int64_t j);

/* The curvature at 0 is neither zero nor infinite. */
bool is_simple_end(const nb_curve *curve);

/* The descriptor of a method that is built on this core. */
#define EXPANSION_METHOD(name, summary, parameter_list, prepare_function, evaluate_function)       \
    {                                                                                              \
        .plugin = NB_METHOD_PLUGIN(name, NASBENCH_VERSION, summary),                               \
        .flags = NB_METHOD_MONOTONE | NB_METHOD_SMOOTH, .parameters = (parameter_list),            \
        .levels = DEFAULT_ALPHA, .order_per_level = 1, .configure = grid_configure,                \
        .cost = grid_cost, .prepare = (prepare_function), .release_prepared = free,                \
        .evaluate = (evaluate_function), .next_break = expansion_next_break,                       \
    }

#endif
