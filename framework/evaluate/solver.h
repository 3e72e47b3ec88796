/* The eigenvalues of one matrix, by a named method or by the best one that is affordable. */
#ifndef NB_EVALUATE_SOLVER_H
#define NB_EVALUATE_SOLVER_H

#include "evaluate/accuracy.h"

#define NB_DEFAULT_FAST_METHOD "PHASE"
#define NB_DEFAULT_REFERENCE "exact"
/* Work that would take longer is refused. */
#define NB_LONGEST_WAIT 86400.0

typedef struct nb_request {
    const char *symbol;
    const char *precond; /* or null */
    const char *method;  /* null or "auto" to choose */
    int64_t n;
    int64_t level; /* 0 for the default */
    bool in_double;
    const nb_ranges *indices;
} nb_request;

typedef struct nb_attempt {
    nb_method_spec spec;
    nb_engine engine;
    nb_task task;
    double seconds; /* its estimated cost */
    nb_status status;
    nb_error error;
    nb_plan *plan;
    nb_accuracy accuracy;
} nb_attempt;

typedef struct nb_solver {
    nb_host_problem *problem;
    nb_attempt attempts[2];
    const nb_attempt *chosen;
    nb_error summary; /* the method, why it was chosen, and its error */
} nb_solver;

/* Whatever the outcome, the caller closes the solver, and does not move it until then. */
nb_status nb_solver_open(nb_session *session, const nb_request *request, nb_solver *solver,
                         nb_error *error);
void nb_solver_close(nb_solver *solver);

/* The level for a method that is used without one being named. */
int nb_default_level(const nb_method_spec *spec);

#endif
