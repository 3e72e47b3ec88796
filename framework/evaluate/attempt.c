#include "evaluate/attempt.h"

int nb_default_level(const nb_method_spec *spec) {
    return spec->levels < 4 ? spec->levels : 4;
}

nb_status nb_attempt_open(nb_attempt *attempt, nb_host_problem *problem, const char *method,
                          const nb_question *question, nb_error *error) {
    attempt->engine = (nb_engine){.whole = {.problem = problem, .spec = &attempt->spec}};
    NB_TRY(nb_method_spec_parse(problem->session->registry, method, &attempt->spec, error));
    NB_TRY(nb_method_spec_configure(&attempt->spec, error));
    if (question->level > 0) {
        NB_TRY(nb_method_spec_check_level(&attempt->spec, question->level, error));
    }
    const nb_ranges *indices = question->indices;
    attempt->task = (nb_task){.n = question->n,
                              .level = question->level > 0 ? (int)question->level
                                                           : nb_default_level(&attempt->spec),
                              .wanted = nb_ranges_total(indices),
                              .in_double = question->goal.in_double,
                              .indices = indices,
                              .accepted = question->goal.tolerance,
                              .wants_vectors = question->wants_vectors};
    return NB_OK;
}

nb_status nb_attempt_carry_out(nb_attempt *attempt, const nb_question *question, nb_error *error) {
    nb_session_announce(attempt->engine.whole.problem->session, attempt->spec.label,
                        attempt->offer.seconds);
    attempt->is_tried = true;
    NB_TRY(nb_plan_open(&attempt->engine, attempt->task, &attempt->plan, error));
    return nb_assess(attempt->engine.whole.problem, attempt->plan, question->indices,
                     question->goal, &attempt->accuracy, error);
}

bool nb_attempt_solves_first(const nb_attempt *attempt) {
    return (attempt->spec.method->flags & NB_METHOD_SOLVES_IN_PLAN) != 0;
}

void nb_attempt_drop(nb_attempt *attempt) {
    nb_plan_close(attempt->plan);
    nb_engine_release(&attempt->engine);
    nb_method_spec_free(&attempt->spec);
    *attempt = (nb_attempt){0};
}
