/* A few eigenvalues at either end of any Hermitian Toeplitz matrix or pencil, from its entries. */
#include "answers.h"
#include "common/costs.h"
#include "search.h"
#include "slice.h"

#include <math.h>
#include <string.h>

#define SHARE_LEFT_TO_ENTRIES 0.1 /* of what full accuracy allows */

enum {
    DEEPEST = 500,
    MOST_BY_COUNTS = 100
};

/* How far the wanted indices reach in from the bottom, or from the top. */
static int64_t depth_from(const nb_job *job, bool at_top) {
    int64_t depth = 0;
    for (size_t i = 0; i < wanted_range_count(job); i++) {
        const nb_range range = wanted_range(job, i);
        const int64_t near = at_top ? job->n + 1 - range.last : range.first;
        const int64_t far = at_top ? job->n + 1 - range.first : range.last;
        depth = near <= (job->n + 1) / 2 ? nb_max(depth, far) : depth;
    }
    return depth;
}

static int64_t depth_of(const nb_job *job) {
    return nb_max(depth_from(job, false), depth_from(job, true));
}

/* The basis of the iteration would fill much of the space. */
static bool is_small(const nb_job *job) {
    return job->n / form_part_count(job->problem, job->n) <=
           40 + 10 * nb_min(DEEPEST, depth_of(job));
}

/* The host has no bound on the error in a G whose entries are integrals. */
static bool knows_entries(const nb_problem *problem) {
    return !problem->has_preconditioner || problem->entry_seconds < COST_INTEGRATED_ENTRY;
}

static bool keeps_vectors(const nb_job *job) {
    return job->wants_vectors && !job->problem->has_preconditioner && !is_small(job);
}

/* Last digits come with the vectors, and otherwise only where the user has use for them. */
static bool aims_at_digits(const nb_job *job, double rough_error) {
    return knows_entries(job->problem) && !is_small(job) &&
           (keeps_vectors(job) || job->accepted < rough_error + SHARE_OF_HOST);
}

static nb_status cost(const nb_job *job, double *seconds, nb_error *error) {
    if (depth_of(job) > DEEPEST) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it takes only the %d indices at each end",
                       DEEPEST);
    }
    const double n = (double)job->n;
    const double vectors = (double)(depth_from(job, false) + depth_from(job, true)) + 8;
    const double matrices = job->problem->has_preconditioner ? 2 : 1;
    const double each_entry = aims_at_digits(job, 2 * FORM_ROUNDING) ? 300 : 220;
    const needs iterating = {
        matrices * (8 * COST_SET_UP + COST_ITERATION * n * vectors * (each_entry + 3 * vectors)),
        matrices * n * (1200 + SEARCH_BYTES_AN_ENTRY * (double)depth_of(job))};
    return method_cost(job, is_small(job) ? needs_of_dense(job) : iterating, seconds, error);
}

static nb_status offer(const nb_job *job, nb_offer *made, nb_error *error) {
    method_promise(job, made);
    if (aims_at_digits(job, made->absolute)) {
        made->relative = made->absolute = allowed_of_method(job->in_double);
    }
    return cost(job, &made->seconds, error);
}

static nb_status solve_by_counts(const nb_job *job, pencil *p, nb_error *error) {
    if (job->wanted > MOST_BY_COUNTS && !p->has_g) {
        return NB_FAIL(error, NB_NOT_APPLICABLE,
                       "its iteration stalls, and for so many values DC is quicker than counts");
    }
    double seconds = 0;
    NB_TRY(method_cost(job, needs_of_slices(job), &seconds, error));
    return slice_solve(job, p, error);
}

static aim aim_of(const nb_job *job, const pencil *p) {
    double lowest = 0;
    double highest = 0;
    pencil_extent(p, &lowest, &highest);
    const double norm = (double)norm_between(lowest, highest);
    const double rough = pencil_rough_error(p, norm);
    const double allowed = allowed_of_method(job->in_double);
    return (aim){.share = aims_at_digits(job, norm > 0 ? rough / norm : 0)
                              ? (1 - SHARE_LEFT_TO_ENTRIES) * allowed
                              : 0,
                 .floor = fmax((double)error_floor(lowest, highest),
                               norm * (job->accepted - SHARE_OF_HOST) / allowed),
                 .least = ROUNDING_OF_EXACT * p->f[0].size / p->least_g,
                 .least_share = ROUNDING_OF_EXACT * p->g[0].size / p->least_g,
                 .has_vectors = keeps_vectors(job)};
}

static nb_status solve(const nb_job *job, pencil *p, nb_error *error) {
    if (is_small(job)) {
        return pencil_solve_densely(job, p, error);
    }
    edge_plan *own = (edge_plan *)p;
    own->aim = aim_of(job, p);
    bool is_proven = true;
    for (int at_top = 0; at_top < 2; at_top++) {
        const int64_t depth = depth_from(job, at_top);
        if (depth > 0) {
            NB_TRY(end_solve(p, at_top, (int)depth, own->aim, &own->ends[at_top], error));
            is_proven = is_proven && !isnan(p->values[at_top ? p->n - 1 : 0]);
        }
    }
    return is_proven ? NB_OK : solve_by_counts(job, p, error);
}

static nb_status plan(const nb_job *job, void **planned, nb_error *error) {
    double seconds = 0;
    NB_TRY(cost(job, &seconds, error));
    return method_plan(job, solve, sizeof(edge_plan), edge_release, planned, error);
}

static nb_status cost_of_vectors(const nb_job *job, double *seconds, nb_error *error) {
    if (!keeps_vectors(job)) {
        return method_cost_of_vectors(job, seconds, error);
    }
    *seconds = COST_COPY * (double)job->n * (double)job->wanted;
    return NB_OK;
}

static const void *extension(const char *name) {
    static const nb_vectors vectors = {sizeof vectors, cost_of_vectors, edge_vectors};
    return strcmp(name, NB_VECTORS) == 0 ? &vectors : NULL;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_method method = {
        .plugin = NB_EXTENDED_METHOD(
            extension, "EDGE", NASBENCH_VERSION,
            "any first column: a few eigenvalues at either end, by FFT products"),
        .flags = CAUCHY_FLAGS,
        .cost = cost,
        .offer = offer,
        .plan = plan,
        .release_planned = edge_release,
        .evaluate = edge_evaluate,
        .estimate = edge_estimate,
        .extent = method_extent,
    };
    return &method.plugin;
}
