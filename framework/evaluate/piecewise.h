/* The fast path: a method's values in double, from polynomial fits on a tree of index ranges. A fit
 * is made when it is first needed and depends only on its range, so neither the order of requests
 * nor the thread count changes a value. */
#ifndef NB_EVALUATE_PIECEWISE_H
#define NB_EVALUATE_PIECEWISE_H

#include "evaluate/fit.h"

typedef struct nb_piecewise nb_piecewise;

/* A new piece starts at each of the `breaks`. Null if memory runs out. */
nb_piecewise *nb_piecewise_new(nb_sampler sampler, int64_t n, const int64_t *breaks, size_t count);
void nb_piecewise_free(nb_piecewise *pieces);
/* Thread-safe. */
nb_status nb_piecewise_fill(nb_piecewise *pieces, nb_range range, double *values, nb_error *error);

/* Without fits. A value that a double cannot hold is an error. */
nb_status nb_sample_rounded(nb_sampler sampler, nb_range range, double *values, nb_error *error);

#endif
