/* Any Hermitian Toeplitz matrix from its entries: all eigenvalues, or a few anywhere. */
#include "common/choice.h"
#include "divide.h"
#include "slice.h"

#include <math.h>
#include <string.h>

typedef struct route {
    needs needs;
    pencil_solver *solve;
} route;

/* The quickest that fits, or else the smallest. */
static route choose_route(const nb_job *job) {
    const route routes[] = {{needs_of_slices(job), slice_solve},
                            {needs_of_dense(job), pencil_solve_densely},
                            {needs_of_division(job), divide_solve}};
    const double limit = job->host->memory_limit();
    choice c = {0};
    for (size_t i = 0; i < (job->problem->has_preconditioner ? 2 : 3); i++) {
        const needs own = routes[i].needs;
        const bool fits = own.bytes <= limit;
        consider(&c, i, (candidate){true, fits, own.bytes, fits ? own.seconds : INFINITY});
    }
    return routes[c.place];
}

static nb_status cost(const nb_job *job, double *seconds, nb_error *error) {
    return method_cost(job, choose_route(job).needs, seconds, error);
}

static nb_status offer(const nb_job *job, nb_offer *made, nb_error *error) {
    method_promise(job, made);
    return cost(job, &made->seconds, error);
}

static nb_status plan(const nb_job *job, void **planned, nb_error *error) {
    return method_plan(job, choose_route(job).solve, sizeof(pencil), method_release, planned,
                       error);
}

static const void *extension(const char *name) {
    static const nb_vectors vectors = {sizeof vectors, method_cost_of_vectors, method_vectors};
    return strcmp(name, NB_VECTORS) == 0 ? &vectors : NULL;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_method method = {
        .plugin = NB_EXTENDED_METHOD(
            extension, "DC", NASBENCH_VERSION,
            "any first column: divide and conquer on its low-rank form, in near-linear time"),
        .flags = CAUCHY_FLAGS | NB_METHOD_EVEN_ERROR,
        .cost = cost,
        .offer = offer,
        .plan = plan,
        .release_planned = method_release,
        .evaluate = method_evaluate,
        .estimate = method_estimate,
        .extent = method_extent,
    };
    return &method.plugin;
}
