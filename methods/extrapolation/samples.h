/* A quantity of the exact eigenvalues, at the coarse nodes of every nested grid. */
#ifndef EXTRAPOLATION_SAMPLES_H
#define EXTRAPOLATION_SAMPLES_H

#include "settings.h"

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
    bool guards; /* unless the user says otherwise */
    bool
        weighs; /* its c_l may grow as theta^(1-l) towards a flat end, if the symbol depends on n */
} expansion_recipe;

typedef struct samples {
    expansion_recipe recipe;
    const nb_curve *limit;
    int64_t cells;     /* n1 + 1 */
    int64_t low, high; /* the first and the last node in use */
    int grids;
    nb_real over_h[][MAX_ALPHA]; /* q / h, by node, then grid */
} samples;

/* The result is freed with free. */
nb_status samples_prepare(const nb_job *job, expansion_recipe recipe, void **prepared,
                          nb_error *error);

/* At 0, the curvature is neither zero nor infinite, and g does not vanish. */
bool is_simple_end(const nb_job *job, const nb_curve *curve);

#endif
