/* Memory that is freed together, and loops whose steps can fail. */
#ifndef CAUCHY_WORK_H
#define CAUCHY_WORK_H

#include <nasbench/order.h>

/* Starts zeroed. Check `failed` once, after all that a step takes. */
typedef struct pool {
    struct pool_block *newest;
    bool failed;
} pool;

/* Zeroed, and aligned to a cache line. */
void *pool_take(pool *p, int64_t count, size_t size);
void pool_drain(pool *p);

static inline double *pool_doubles(pool *p, int64_t rows, int64_t columns) {
    return pool_take(p, rows * columns, sizeof(double));
}

static inline nb_status pool_status(const pool *p, nb_error *error) {
    return p->failed ? NB_OUT_OF_MEMORY(error) : NB_OK;
}

/* The scratch pool is drained after the step. */
typedef nb_status step(void *context, int64_t index, pool *scratch, nb_error *error);
/* Runs steps first..first+count-1 on the host's threads, until one fails or the user interrupts. */
nb_status each(const nb_host *host, int64_t first, int64_t count, step *run, void *context,
               nb_error *error);

nb_status lapack_status(int info, nb_error *error);
/* c = alpha op(a) op(b) + beta c, column by column. `turned` is "NN", "TN", "NT" or "TT". Any size
 * may be 0. */
void multiply(const char *turned, int64_t rows, int64_t columns, int64_t inner, double alpha,
              const double *a, int64_t a_step, const double *b, int64_t b_step, double beta,
              double *c, int64_t c_step);
/* Summed pairwise, so that its error does not grow with the count. */
double careful_dot(const double *x, const double *y, int64_t count);
/* For qsort. */
int doubles_ascending(const void *left, const void *right);

#endif
