#include "evaluate/answer.h"

#include "base/text.h"
#include "common/costs.h"
#include "evaluate/refusal.h"
#include "reference/reference.h"
#include "reference/route.h"

#include <math.h>
#include <quadmath.h>
#include <stdlib.h>

static void summarise(nb_answer *answer, const nb_host_problem *problem) {
    const nb_attempt *attempt = answer->chosen;
    const nb_accuracy *accuracy = &answer->accuracy;
    nb_error *summary = &answer->summary;
    nb_explain(summary, "method %s", attempt->spec.label);
    if (attempt->plan->level > 0) {
        nb_append(summary, " at level %d", attempt->plan->level);
    }
    if (isnan(accuracy->relative)) {
        nb_append(summary, " gives approximations and no error estimate");
    } else if (accuracy->full) {
        nb_append(summary, ", to full accuracy");
    } else {
        /* The factor keeps the printed figure from being rounded down. */
        nb_append(summary, ", %s: estimated error %.1Le (relative %.1e)",
                  accuracy->enough ? "within the tolerance" : "short of full accuracy",
                  1.05L * (long double)accuracy->absolute, 1.05 * accuracy->relative);
    }
    if (accuracy->zero > 0) {
        nb_append(summary, " (0 stands for less than %.0Le)", 2 * (long double)accuracy->zero);
    }
    if (!isnan(accuracy->relative) &&
        nb_problem_is_sampled(problem, (attempt->spec.method->flags & NB_METHOD_MONOTONE) != 0)) {
        nb_append(summary, " if the symbol has no feature between its samples");
    }
    const int length = (int)sizeof problem->f.instance.note;
    const char *of_f = problem->f.instance.note;
    const char *of_g = problem->g.instance.note;
    if (*of_f != '\0') {
        nb_append(summary, "; %.*s", length, of_f);
    }
    if (*of_g != '\0' && strncmp(of_f, of_g, (size_t)length) != 0) {
        nb_append(summary, "; in the preconditioner, %.*s", length, of_g);
    }
    nb_error losers = {""};
    nb_explain_losers(&answer->auction, &losers);
    if (!attempt->accuracy.enough && losers.message[0] != '\0') {
        nb_append(summary, " [%s]", losers.message);
    }
}

static nb_status carry_out_if_feasible(nb_attempt *attempt, const nb_question *question,
                                       nb_error *error) {
    nb_task waited_for = attempt->task;
    waited_for.wanted = nb_attempt_solves_first(attempt) ? waited_for.wanted : 1;
    double seconds = 0;
    NB_TRY(nb_engine_cost(&attempt->engine, waited_for, &seconds, error));
    if (seconds > WAIT_LONGEST) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it would take about %s",
                       nb_duration(seconds).text);
    }
    attempt->offer.seconds = seconds;
    return nb_attempt_carry_out(attempt, question, error);
}

/* Where the dense route is sure to give the vectors, the values then come free. If it fails, the
 * methods will say why. */
static void solve_ahead(nb_answer *answer, const nb_question *question) {
    const nb_problem *problem = &answer->problem->as_given.visible;
    const int64_t wanted = nb_ranges_total(question->indices);
    /* Part of a tie between the halves needs all the digits, and so does a doubt about the input.
     */
    const double tolerance = wanted == question->n && !nb_problem_is_perturbed(answer->problem)
                                 ? question->goal.tolerance
                                 : 0;
    /* Without a symmetry, LAPACK's own vectors soon become the quicker ones. */
    const bool is_small_work = nb_has_real_entries(problem) && question->goal.tolerance == 0;
    const double wait = nb_is_toeplitz(problem) ? WAIT_FOR_LAST_DIGITS
                        : is_small_work         ? WAIT_FOR_SPARE_DIGITS
                                                : 0;
    double seconds = 0;
    nb_error ignored;
    if (question->wants_vectors && question->goal.in_double && 2 * wanted > question->n &&
        nb_dense_vectors_cost(problem, question->n, &seconds, &ignored) == NB_OK &&
        seconds < wait &&
        nb_reference_pairs(problem, question->n, tolerance, &answer->ahead, &ignored) == NB_OK) {
        answer->problem->solved_ahead = &answer->ahead;
    }
}

/* Over this, an error in the entries moves an eigenvalue. It stays 0 if it would take long. */
static void bound_weight(nb_host_problem *problem, int64_t n) {
    nb_host_problem *weight = nb_problem_of_weight(problem);
    double seconds = 0;
    nb_real least = 0;
    nb_real bound = 0;
    nb_error ignored;
    if (weight != NULL &&
        nb_reference_cost(&weight->as_given.visible, n, 1, &seconds, &ignored) == NB_OK &&
        seconds < WAIT_UNANNOUNCED &&
        nb_reference(&weight->as_given.visible, n, 1, 1, &least, &bound, &ignored) == NB_OK) {
        problem->least_of_g = least - bound;
    }
    nb_problem_close(weight);
}

nb_status nb_answer_open(nb_host_problem *problem, const nb_question *question, nb_answer *answer,
                         nb_error *error) {
    *answer = (nb_answer){.problem = problem};
    NB_TRY(nb_problem_admit(problem, question->n, error));
    if (nb_question_names_method(question)) {
        nb_attempt *named = &answer->named;
        NB_TRY(nb_attempt_open(named, problem, question->method, question, error));
        NB_TRY(nb_blame(error, carry_out_if_feasible(named, question, error), named->spec.label));
        answer->chosen = named;
    } else if (question->level > 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "a level needs a method that has levels, such as NAS");
    } else {
        solve_ahead(answer, question);
        NB_TRY(nb_hold_auction(problem, question, &answer->auction, error));
        answer->chosen = answer->auction.chosen;
        if (answer->chosen == NULL) {
            return nb_refuse(problem, question, &answer->auction, error);
        }
    }
    const nb_attempt *chosen = answer->chosen;
    answer->accuracy = chosen->accuracy;
    /* No method can mend this, so it plays no part in the choice. */
    if (nb_problem_is_perturbed(problem)) {
        if (!finiteq(nb_problem_perturbation(problem, question->n, 1))) {
            bound_weight(problem, question->n);
        }
        nb_goal goal = question->goal;
        goal.counts_input = true;
        NB_TRY(nb_assess(problem, chosen->plan, question->indices, goal, &answer->accuracy, error));
    }
    summarise(answer, problem);
    return NB_OK;
}

void nb_answer_close(nb_answer *answer) {
    nb_attempt_drop(&answer->named);
    for (size_t i = 0; i < answer->auction.count; i++) {
        nb_attempt_drop(&answer->auction.attempts[i]);
    }
    free(answer->auction.attempts);
    if (answer->problem != NULL) {
        answer->problem->solved_ahead = NULL;
    }
    nb_dense_close(&answer->ahead);
    *answer = (nb_answer){0};
}
