#include "method.h"
#include "common/costs.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#define LARGEST_ORDER 5e8 /* a transform of 4n entries must fit FFTW's int */

size_t wanted_range_count(const nb_job *job) {
    return job->range_count > 0 ? job->range_count : 1;
}

nb_range wanted_range(const nb_job *job, size_t index) {
    return job->range_count > 0 ? job->ranges[index]
                                : (nb_range){job->first_wanted, job->last_wanted};
}

needs needs_of_dense(const nb_job *job) {
    const int parts = form_part_count(job->problem, job->n);
    const double order = (double)job->n / parts;
    const double matrices = job->problem->has_preconditioner ? 2 : 1;
    /* LAPACK's indices have 32 bits. */
    return (needs){COST_DENSE_PART * matrices * order * order * (300 + order),
                   order < 46000 ? 8 * parts * matrices * order * order : INFINITY};
}

nb_status method_cost(const nb_job *job, needs of_solve, double *seconds, nb_error *error) {
    const double n = (double)job->n;
    const double bytes = of_solve.bytes + 240 * n;
    const double limit = job->host->memory_limit();
    if (bytes > limit || n > LARGEST_ORDER) {
        return NB_FAIL(error, NB_NOT_APPLICABLE,
                       "n = %" PRId64 " needs about %.3g GB of memory, and there are %.3g", job->n,
                       bytes / 1e9, limit / 1e9);
    }
    *seconds = COST_SET_UP + of_solve.seconds + n * job->problem->entry_seconds;
    return NB_OK;
}

/* In a pencil both matrices are rounded, and least_g is at most half of G's least diagonal entry.
 */
void method_promise(const nb_job *job, nb_offer *offer) {
    offer->relative = offer->absolute = (job->problem->has_preconditioner ? 8 : 2) * FORM_ROUNDING;
}

void method_release(void *planned) {
    pool_drain(&((pencil *)planned)->memory);
    free(planned);
}

/* Two ways to a value may put close neighbours out of order. Mending that adds no error. */
static void keep_ascending(const pencil *p) {
    double last = -INFINITY;
    for (int64_t j = 0; j < p->n; j++) {
        if (!isnan(p->values[j])) {
            last = p->values[j] = fmax(last, p->values[j]);
        }
    }
}

nb_status method_plan(const nb_job *job, pencil_solver *solve, size_t size,
                      void (*release)(void *planned), void **planned, nb_error *error) {
    pencil *p = calloc(1, size);
    if (p == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    nb_status status = pencil_open(job, p, error);
    if (status == NB_OK) {
        status = solve(job, p, error);
    }
    if (status != NB_OK) {
        release(p);
        return status;
    }
    keep_ascending(p);
    *planned = p;
    return NB_OK;
}

nb_status method_evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error) {
    (void)error;
    const pencil *p = job->planned;
    for (int64_t i = 0; i < count; i++) {
        eigenvalues[i] = p->values[first - 1 + i] * p->unit;
    }
    return NB_OK;
}

nb_real method_estimate(const nb_job *job, int64_t j, nb_real lambda) {
    (void)j;
    const pencil *p = job->planned;
    return p->unit * pencil_rough_error(p, (double)(lambda / p->unit));
}

void method_extent(const nb_job *job, nb_real *lowest, nb_real *highest) {
    const pencil *p = job->planned;
    double low = 0;
    double high = 0;
    pencil_extent(p, &low, &high);
    *lowest = low * p->unit;
    *highest = high * p->unit;
}
