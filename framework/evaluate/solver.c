#include "evaluate/solver.h"

#include "base/text.h"

#include <math.h>
#include <strings.h>

/* Estimated seconds that `auto` spends on the reference, with and without another answer in hand.
 */
static const double affordable_for_better = 120;
static const double affordable_for_any = 1800;

int nb_default_level(const nb_method_spec *spec) {
    return spec->levels < 4 ? spec->levels : 4;
}

static void drop(nb_attempt *attempt) {
    nb_plan_close(attempt->plan);
    nb_engine_release(&attempt->engine);
    nb_method_spec_free(&attempt->spec);
    *attempt = (nb_attempt){0};
}

static nb_status plan_within(nb_attempt *attempt, const nb_request *request, double budget,
                             nb_error *error) {
    const nb_task task = {.n = request->n,
                          .level = request->level > 0 ? (int)request->level
                                                      : nb_default_level(&attempt->spec),
                          .wanted = nb_ranges_total(request->indices),
                          .in_double = request->in_double};
    double seconds = 0;
    nb_status status = nb_engine_cost(&attempt->engine, task, &seconds, error);
    /* A method without a cost streams, so its first values come at once however many follow. */
    const bool streams =
        attempt->spec.method->cost == NULL || (attempt->spec.method->flags & NB_METHOD_SMOOTH) != 0;
    if (status == NB_OK && streams) {
        const nb_task first_value = {task.n, task.level, 1, task.in_double};
        status = nb_engine_cost(&attempt->engine, first_value, &seconds, error);
    }
    if (status == NB_OK && seconds > budget) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it would take about %s",
                       nb_duration(seconds).text);
    }
    if (status == NB_OK) {
        status = nb_plan_open(&attempt->engine, task, &attempt->plan, error);
    }
    return status == NB_OK ? nb_assess(attempt->engine.pencil, attempt->plan, request->indices,
                                       request->in_double, &attempt->accuracy, error)
                           : status;
}

static nb_status try_method(nb_solver *solver, nb_attempt *attempt, const char *method,
                            const nb_request *request, double budget, nb_error *error) {
    attempt->engine = (nb_engine){.pencil = solver->pencil, .spec = &attempt->spec};
    nb_status status =
        nb_method_spec_parse(solver->pencil->session->registry, method, &attempt->spec, error);
    if (status == NB_OK) {
        status = nb_method_spec_configure(&attempt->spec, error);
    }
    if (status == NB_OK && request->level > 0) {
        status = nb_method_spec_check_level(&attempt->spec, request->level, error);
    }
    if (status == NB_OK) {
        status = nb_blame(error, plan_within(attempt, request, budget, error), attempt->spec.label);
    }
    return status;
}

static void settle_on(nb_solver *solver, const nb_attempt *attempt, const char *why) {
    const nb_accuracy *accuracy = &attempt->accuracy;
    solver->chosen = attempt;
    nb_explain(&solver->summary, "method %s", attempt->spec.label);
    if (attempt->plan->job.level > 0) {
        nb_append(&solver->summary, " at level %d", attempt->plan->job.level);
    }
    if (accuracy->full) {
        nb_append(&solver->summary, ", to full accuracy");
    } else if (isnan(accuracy->relative)) {
        nb_append(&solver->summary, " gives approximations and no error estimate");
    } else {
        /* The factor keeps the printed figure from being rounded down. */
        nb_append(&solver->summary,
                  ", short of full accuracy: estimated error %.1Le (relative %.1e)",
                  1.05L * (long double)accuracy->absolute, 1.05 * accuracy->relative);
    }
    if (why != NULL) {
        nb_append(&solver->summary, " [%s]", why);
    }
}

static nb_status choose(nb_solver *solver, const nb_request *request, nb_error *error) {
    if (request->level > 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "a level needs a method that has levels, such as NAS");
    }
    nb_attempt *fast = &solver->attempts[0];
    nb_attempt *reference = &solver->attempts[1];
    nb_error why;
    const bool approximates =
        try_method(solver, fast, NB_DEFAULT_FAST_METHOD, request, NB_LONGEST_WAIT, &why) == NB_OK;
    if (approximates && fast->accuracy.full) {
        settle_on(solver, fast, NULL);
        return NB_OK;
    }
    const nb_status status =
        try_method(solver, reference, NB_DEFAULT_REFERENCE, request,
                   approximates ? affordable_for_better : affordable_for_any, error);
    if (approximates &&
        (status != NB_OK || reference->accuracy.relative > fast->accuracy.relative)) {
        settle_on(solver, fast, status != NB_OK ? error->message : NULL);
        return NB_OK;
    }
    if (status == NB_OK) {
        if (approximates) {
            nb_explain(&why, "%s would be less accurate", fast->spec.label);
        }
        settle_on(solver, reference, why.message);
    } else if (status == NB_NOT_APPLICABLE) {
        const nb_error second = *error;
        nb_explain(error, "no method can do this. %s. %s%s", why.message, second.message,
                   solver->pencil->as_given.visible.bandwidth != NB_DENSE
                       ? ". Fewer indices would cost less"
                       : "");
    }
    return status;
}

nb_status nb_solver_open(nb_session *session, const nb_request *request, nb_solver *solver,
                         nb_error *error) {
    *solver = (nb_solver){0};
    nb_status status =
        nb_pencil_open(session, request->symbol, request->precond, &solver->pencil, error);
    if (status == NB_OK) {
        status = nb_pencil_validate(solver->pencil, request->n, error);
    }
    if (status != NB_OK) {
        return status;
    }
    if (request->method == NULL || strcasecmp(request->method, "auto") == 0) {
        return choose(solver, request, error);
    }
    status =
        try_method(solver, &solver->attempts[0], request->method, request, NB_LONGEST_WAIT, error);
    if (status == NB_OK) {
        settle_on(solver, &solver->attempts[0], NULL);
    }
    return status;
}

void nb_solver_close(nb_solver *solver) {
    drop(&solver->attempts[0]);
    drop(&solver->attempts[1]);
    nb_pencil_close(solver->pencil);
    solver->pencil = NULL;
}
