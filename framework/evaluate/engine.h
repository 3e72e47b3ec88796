/* One method on one problem: prepared once, planned for each n and level, then filled often.
 * Indices and signs here are the user's, however the problem was turned for the method. */
#ifndef NB_EVALUATE_ENGINE_H
#define NB_EVALUATE_ENGINE_H

#include "evaluate/piecewise.h"
#include "load/method_spec.h"
#include "problem/problem.h"

/* An engine for each branch, at the orders with one residue. */
typedef struct nb_engine_parts nb_engine_parts;

typedef struct nb_engine {
    nb_host_problem *problem;
    const nb_method_spec *spec;
    bool is_prepared;
    void *prepared;
    nb_engine_parts *parts; /* if the method takes the problem branch by branch */
} nb_engine;

typedef struct nb_task {
    int64_t n;
    int level;
    int64_t wanted; /* how many eigenvalues */
    bool in_double;
    const nb_ranges *indices; /* null if they may be any */
} nb_task;

typedef struct nb_plan_part {
    struct nb_plan *plan;
    nb_range covers;
    int64_t below; /* the index before its first */
} nb_plan_part;

typedef struct nb_plan {
    const nb_method *method;
    nb_job job;
    int threads;
    bool negate;
    nb_real constant; /* the one eigenvalue of a constant symbol; else NaN */
    nb_piecewise *pieces;
    nb_plan_part *parts; /* if they are not null, they do all the work */
    size_t part_count;
    const nb_error *why_parts;
} nb_plan;

static inline bool nb_plan_is_constant(const nb_plan *plan) {
    return !__builtin_isnan(plan->constant);
}

/* Before each call into a method, which may fail without a word. */
void nb_preset_reason(nb_error *error);

/* What the method is given, before it is prepared. */
nb_job nb_job_for(const nb_engine *engine, nb_task task);
/* A rough time for the task. NB_NOT_APPLICABLE if the method does not apply or cannot fit. */
nb_status nb_engine_cost(nb_engine *engine, nb_task task, double *seconds, nb_error *error);
/* The method's offer. Only if `examined` is the symbol examined for a method that needs a curve. */
nb_status nb_engine_offer(const nb_engine *engine, nb_task task, bool examined, nb_offer *offer,
                          nb_error *error);
/* Does nothing the second time. */
nb_status nb_engine_prepare(nb_engine *engine, int64_t n, nb_error *error);
void nb_engine_release(nb_engine *engine);

/* Prepares the engine if need be. *plan is null on failure. */
nb_status nb_plan_open(nb_engine *engine, nb_task task, nb_plan **plan, nb_error *error);
void nb_plan_close(nb_plan *plan);

/* For the functions above. *parts is null if the method takes the problem whole, or not at all. */
nb_status nb_parts_find(nb_engine *engine, int64_t n, nb_engine_parts **parts, nb_error *error);
void nb_parts_release(nb_engine_parts *parts);

nb_status nb_parts_cost(nb_engine_parts *parts, nb_task task, double *seconds, nb_error *error);
nb_status nb_parts_prepare(nb_engine_parts *parts, int64_t n, nb_error *error);
/* Sets plan->parts. Whatever the outcome, the caller closes the plan. */
nb_status nb_parts_plan(nb_engine_parts *parts, nb_task task, nb_plan *plan, nb_error *error);

/* The first stretch of the range that the plan has values for; empty if there is none. */
nb_range nb_plan_next_covered(const nb_plan *plan, nb_range range);
/* As in "covers only j = 1..40"; empty if it covers all. */
nb_error nb_plan_coverage(const nb_plan *plan);
/* NB_NOT_APPLICABLE unless it covers the range. */
nb_status nb_plan_require(const nb_plan *plan, nb_range range, nb_error *error);

/* Threaded and thread-safe. A value that is not finite is an error. */
nb_status nb_plan_fill(const nb_plan *plan, nb_range range, nb_real *values, nb_error *error);
nb_status nb_plan_fill_double(const nb_plan *plan, nb_range range, double *values, nb_error *error);
/* The method's estimate of its absolute error at j; NaN if it has none. */
nb_real nb_plan_estimate(const nb_plan *plan, int64_t j, nb_real lambda);
/* Values that the spectrum reaches, below and above. */
nb_status nb_plan_extent(const nb_plan *plan, nb_real ends[2], nb_real errors[2], nb_error *error);
/* The method's own timing of its evaluation; negative if it has none. */
double nb_plan_own_seconds(const nb_plan *plan);
/* The method's values as they come, on the calling thread. */
nb_sampler nb_plan_sampler(const nb_plan *plan);

#endif
