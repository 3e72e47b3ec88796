/* The core of NA, MNA and NAS. A quantity q(theta, h) = sum_l c_l(theta) h^l is sampled on nested
 * grids; extrapolation gives the c_l at the coarse nodes, and local interpolation everywhere. */
#ifndef EXTRAPOLATION_EXPANSION_H
#define EXTRAPOLATION_EXPANSION_H

#include "samples.h"

#include <stdlib.h>

/* The result is freed with free. */
nb_status expansion_plan(const nb_job *job, void **planned, nb_error *error);
/* sum_{l<level} c_l(theta_j) h^l. c_1 uses the `nodes` nearest nodes, each later one fewer. */
nb_real expansion_sum(const nb_job *job, int nodes, int64_t j);
int64_t expansion_next_break(const nb_job *job, int64_t j);

/* The descriptor of a method that is built on this core. */
#define EXPANSION_METHOD(name, summary, parameter_list, prepare_function, evaluate_function)       \
    {                                                                                              \
        .plugin = NB_METHOD_PLUGIN(name, NASBENCH_VERSION, summary),                               \
        .flags = NB_METHOD_MONOTONE | NB_METHOD_BRANCHES | NB_METHOD_SMOOTH,                       \
        .parameters = (parameter_list), .levels = DEFAULT_ALPHA, .order_per_level = 1,             \
        .configure = grid_configure, .cost = grid_cost, .prepare = (prepare_function),             \
        .release_prepared = free, .plan = expansion_plan, .release_planned = free,                 \
        .evaluate = (evaluate_function), .next_break = expansion_next_break,                       \
    }

#endif
