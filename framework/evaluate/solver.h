/* The eigenvalues of one matrix, by a named method or by the best one that is affordable. */
#ifndef NB_EVALUATE_SOLVER_H
#define NB_EVALUATE_SOLVER_H

#include "evaluate/auction.h"

typedef struct nb_solver {
    nb_attempt named;
    nb_auction auction;
    const nb_attempt *chosen;
    nb_accuracy accuracy;
    nb_error summary; /* the method, its error, and what kept a better one out */
} nb_solver;

/* Whatever the outcome, the caller closes the solver, and does not move it until then. */
nb_status nb_solver_open(nb_host_problem *problem, const nb_request *request, nb_solver *solver,
                         nb_error *error);
void nb_solver_close(nb_solver *solver);

#endif
