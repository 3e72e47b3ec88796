/* One method's try at one question. */
#ifndef NB_EVALUATE_ATTEMPT_H
#define NB_EVALUATE_ATTEMPT_H

#include "evaluate/assess.h"

typedef struct nb_attempt {
    nb_method_spec spec;
    nb_engine engine;
    nb_task task;
    nb_offer offer;
    bool is_tried;    /* its plan was begun */
    bool is_examined; /* the offer is its last word */
    nb_status status;
    nb_error error; /* why it is out */
    nb_plan *plan;
    nb_accuracy accuracy;
} nb_attempt;

/* The level for a method that is used without one being named. */
int nb_default_level(const nb_method_spec *spec);

/* The attempt starts zeroed. Whatever the outcome, the caller drops it, and does not move it. */
nb_status nb_attempt_open(nb_attempt *attempt, nb_host_problem *problem, const char *method,
                          const nb_question *question, nb_error *error);
/* Plans the method and assesses it. */
nb_status nb_attempt_carry_out(nb_attempt *attempt, const nb_question *question, nb_error *error);
/* False for a method that gives its first values at once, however many follow. */
bool nb_attempt_solves_first(const nb_attempt *attempt);
void nb_attempt_drop(nb_attempt *attempt);

#endif
