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

static nb_status weigh(nb_attempt *attempt, const nb_request *request, nb_error *error) {
    attempt->task = (nb_task){.n = request->n,
                              .level = request->level > 0 ? (int)request->level
                                                          : nb_default_level(&attempt->spec),
                              .wanted = nb_ranges_total(request->indices),
                              .in_double = request->in_double};
    /* A method that streams gives its first values at once, however many follow. */
    nb_task waited_for = attempt->task;
    if ((attempt->spec.method->flags & NB_METHOD_SOLVES_IN_PLAN) == 0) {
        waited_for.wanted = 1;
    }
    return nb_blame(error, nb_engine_cost(&attempt->engine, waited_for, &attempt->seconds, error),
                    attempt->spec.label);
}

/* Finds the method and its cost. The outcome stays in the attempt. */
static void consider(nb_attempt *attempt, nb_host_problem *problem, const char *method,
                     const nb_request *request) {
    nb_error *error = &attempt->error;
    attempt->engine = (nb_engine){.problem = problem, .spec = &attempt->spec};
    nb_status status =
        nb_method_spec_parse(problem->session->registry, method, &attempt->spec, error);
    if (status == NB_OK) {
        status = nb_method_spec_configure(&attempt->spec, error);
    }
    if (status == NB_OK && request->level > 0) {
        status = nb_method_spec_check_level(&attempt->spec, request->level, error);
    }
    attempt->status = status == NB_OK ? weigh(attempt, request, error) : status;
}

/* Plans the method, once, if it takes at most `budget` seconds. True if there is a plan. */
static bool carry_out(nb_attempt *attempt, const nb_request *request, double budget) {
    if (attempt->status != NB_OK || attempt->plan != NULL) {
        return attempt->status == NB_OK;
    }
    nb_error *error = &attempt->error;
    nb_status status = attempt->seconds <= budget
                           ? nb_plan_open(&attempt->engine, attempt->task, &attempt->plan, error)
                           : NB_FAIL(error, NB_NOT_APPLICABLE, "it would take about %s",
                                     nb_duration(attempt->seconds).text);
    if (status == NB_OK) {
        status = nb_assess(attempt->engine.problem, attempt->plan, request->indices,
                           request->in_double, &attempt->accuracy, error);
    }
    attempt->status = nb_blame(error, status, attempt->spec.label);
    return status == NB_OK;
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
    consider(fast, solver->problem, NB_DEFAULT_FAST_METHOD, request);
    consider(reference, solver->problem, NB_DEFAULT_REFERENCE, request);
    if (fast->status == NB_OK && fast->seconds > fmax(0.1, reference->seconds) &&
        carry_out(reference, request, fast->seconds) && reference->accuracy.full) {
        settle_on(solver, reference, "the quicker at this size");
        return NB_OK;
    }
    const bool approximates = carry_out(fast, request, NB_LONGEST_WAIT);
    if (approximates && fast->accuracy.full) {
        settle_on(solver, fast, NULL);
        return NB_OK;
    }
    const bool solves =
        carry_out(reference, request, approximates ? affordable_for_better : affordable_for_any);
    if (solves && !(approximates && fast->accuracy.relative < reference->accuracy.relative)) {
        settle_on(solver, reference,
                  approximates ? NB_DEFAULT_FAST_METHOD " would be less accurate"
                               : fast->error.message);
    } else if (approximates) {
        settle_on(solver, fast, solves ? NULL : reference->error.message);
    } else if (reference->status == NB_NOT_APPLICABLE) {
        const bool banded = solver->problem->as_given.visible.bandwidth != NB_DENSE;
        return NB_FAIL(error, NB_NOT_APPLICABLE, "no method can do this. %s. %s%s",
                       fast->error.message, reference->error.message,
                       banded ? ". Fewer indices would cost less" : "");
    } else {
        *error = reference->error;
        return reference->status;
    }
    return NB_OK;
}

nb_status nb_solver_open(nb_session *session, const nb_request *request, nb_solver *solver,
                         nb_error *error) {
    *solver = (nb_solver){0};
    nb_status status =
        nb_problem_open(session, request->symbol, request->precond, &solver->problem, error);
    if (status == NB_OK) {
        status = nb_problem_validate(solver->problem, request->n, error);
    }
    if (status != NB_OK) {
        return status;
    }
    if (request->method == NULL || strcasecmp(request->method, "auto") == 0) {
        return choose(solver, request, error);
    }
    nb_attempt *named = &solver->attempts[0];
    consider(named, solver->problem, request->method, request);
    if (carry_out(named, request, NB_LONGEST_WAIT)) {
        settle_on(solver, named, NULL);
    }
    *error = named->error;
    return named->status;
}

void nb_solver_close(nb_solver *solver) {
    drop(&solver->attempts[0]);
    drop(&solver->attempts[1]);
    nb_problem_close(solver->problem);
    solver->problem = NULL;
}
