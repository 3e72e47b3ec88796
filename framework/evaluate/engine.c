#include "evaluate/engine.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

enum {
    MAX_BREAKS = 1 << 18
};

static bool needs_monotone(const nb_engine *engine) {
    return (engine->spec->method->flags & NB_METHOD_MONOTONE) != 0;
}

static bool has_fast_path(const nb_method *method) {
    return (method->flags & NB_METHOD_SMOOTH) != 0 && method->evaluate_double == NULL;
}

static nb_job job_for(const nb_engine *engine, nb_task task) {
    const nb_host_problem *problem = engine->problem;
    const nb_view *view = needs_monotone(engine) ? &problem->increasing : &problem->as_given;
    return (nb_job){.size = sizeof(nb_job),
                    .host = &problem->session->host,
                    .problem = &view->visible,
                    .settings = engine->spec->settings,
                    .n = task.n,
                    .level = task.level,
                    .wanted = task.wanted,
                    .tolerance = task.in_double ? 1e-19 : 1e-30};
}

/* Checks that the method can take the problem. *constant is NaN unless the host is to answer. */
static nb_status admit(const nb_engine *engine, int64_t n, nb_real *constant, nb_error *error) {
    *constant = NAN;
    NB_TRY(nb_problem_validate(engine->problem, n, error));
    if (!needs_monotone(engine)) {
        return NB_OK;
    }
    nb_shape shape;
    NB_TRY(nb_problem_shape(engine->problem, n, &shape, error));
    if (shape.trend == NB_CONSTANT) {
        *constant = shape.ends[0];
        return NB_OK;
    }
    return nb_problem_orient(engine->problem, n, error);
}

static void preset_reason(nb_error *error) {
    nb_explain(error, "the method gave no reason");
}

nb_status nb_engine_cost(const nb_engine *engine, nb_task task, double *seconds, nb_error *error) {
    const nb_method *method = engine->spec->method;
    nb_real constant = 0;
    double own = 0;
    nb_status status = admit(engine, task.n, &constant, error);
    if (status == NB_OK && isnan((double)constant) && method->cost != NULL) {
        const nb_job job = job_for(engine, task);
        preset_reason(error);
        status = method->cost(&job, &own, error);
    }
    double each = method->evaluate_double != NULL ? 1e-8 : 1e-6;
    each = task.in_double && has_fast_path(method) ? 2e-10 : each;
    *seconds = own + each * (double)task.wanted;
    return status;
}

nb_status nb_engine_prepare(nb_engine *engine, int64_t n, nb_error *error) {
    nb_real constant = 0;
    nb_status status = admit(engine, n, &constant, error);
    if (status != NB_OK || engine->is_prepared || !isnan((double)constant)) {
        return status;
    }
    if (engine->spec->method->prepare != NULL) {
        nb_job job = job_for(engine, (nb_task){0});
        job.tolerance = 0;
        preset_reason(error);
        status = engine->spec->method->prepare(&job, &engine->prepared, error);
    }
    engine->is_prepared = status == NB_OK;
    return status;
}

void nb_engine_release(nb_engine *engine) {
    if (engine->is_prepared && engine->prepared != NULL &&
        engine->spec->method->release_prepared != NULL) {
        engine->spec->method->release_prepared(engine->prepared);
    }
    engine->is_prepared = false;
    engine->prepared = NULL;
}

/* A method with too many breaks goes without the fast path. */
static nb_status cut_into_pieces(nb_plan *plan, nb_error *error) {
    const int64_t n = plan->job.n;
    int64_t *breaks = malloc(MAX_BREAKS * sizeof *breaks);
    if (breaks == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    size_t count = 0;
    for (int64_t j = 1; !plan->is_constant && plan->method->next_break != NULL;) {
        const int64_t next = plan->method->next_break(&plan->job, j);
        if (next > n) {
            break;
        }
        if (next <= j || count == MAX_BREAKS) {
            free(breaks);
            return next > j ? NB_OK : NB_FAIL(error, NB_FAILED, "its next_break does not advance");
        }
        breaks[count++] = plan->negate ? n + 2 - next : next;
        j = next;
    }
    plan->pieces = nb_piecewise_new(nb_plan_sampler(plan), n, breaks, count);
    free(breaks);
    return plan->pieces != NULL ? NB_OK : NB_OUT_OF_MEMORY(error);
}

static nb_status run_planner(nb_plan *plan, const nb_engine *engine, nb_error *error) {
    nb_status status = NB_OK;
    if (needs_monotone(engine)) {
        plan->negate = engine->problem->increasing.orientation.negate;
        status = nb_view_curve(plan->job.problem, plan->job.n, &plan->job.curve, error);
    }
    if (status == NB_OK && plan->method->plan != NULL) {
        void *planned = NULL;
        preset_reason(error);
        status = plan->method->plan(&plan->job, &planned, error);
        plan->job.planned = status == NB_OK ? planned : NULL;
    }
    return status;
}

nb_status nb_plan_open(nb_engine *engine, nb_task task, nb_plan **plan, nb_error *error) {
    *plan = NULL;
    nb_status status = nb_engine_prepare(engine, task.n, error);
    if (status != NB_OK) {
        return status;
    }
    nb_plan *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    const int threads = engine->problem->session->threads;
    *made = (nb_plan){.method = engine->spec->method,
                      .job = job_for(engine, task),
                      .threads = threads > 0 ? threads : omp_get_max_threads()};
    made->job.prepared = engine->prepared;
    status = admit(engine, task.n, &made->constant, error);
    made->is_constant = !isnan((double)made->constant);
    if (status == NB_OK && !made->is_constant) {
        status = run_planner(made, engine, error);
    }
    if (status == NB_OK && (has_fast_path(made->method) || made->is_constant)) {
        status = cut_into_pieces(made, error);
    }
    if (status != NB_OK) {
        nb_plan_close(made);
        return status;
    }
    *plan = made;
    return NB_OK;
}

void nb_plan_close(nb_plan *plan) {
    if (plan == NULL) {
        return;
    }
    if (plan->job.planned != NULL && plan->method->release_planned != NULL) {
        plan->method->release_planned((void *)plan->job.planned);
    }
    nb_piecewise_free(plan->pieces);
    free(plan);
}

double nb_plan_own_seconds(const nb_plan *plan) {
    return plan->method->own_seconds != NULL && !plan->is_constant
               ? plan->method->own_seconds(&plan->job)
               : -1;
}

nb_real nb_plan_estimate(const nb_plan *plan, int64_t j, nb_real lambda) {
    if (plan->is_constant) {
        return 0;
    }
    if (plan->method->estimate == NULL) {
        return NAN;
    }
    return plan->negate ? plan->method->estimate(&plan->job, plan->job.n + 1 - j, -lambda)
                        : plan->method->estimate(&plan->job, j, lambda);
}
