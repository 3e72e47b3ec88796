/* The eigenvalues of one matrix, by a named method or by the best one that is affordable. */
#ifndef NB_EVALUATE_ANSWER_H
#define NB_EVALUATE_ANSWER_H

#include "evaluate/auction.h"
#include "reference/dense.h"

typedef struct nb_answer {
    nb_host_problem *problem;
    nb_dense_solution ahead; /* one solve for the values and the vectors */
    nb_attempt named;
    nb_auction auction;
    const nb_attempt *chosen;
    nb_accuracy accuracy;
    nb_error summary; /* the method, its error, and what kept a better one out */
} nb_answer;

/* Whatever the outcome, the caller closes the answer, and does not move it until then. */
nb_status nb_answer_open(nb_host_problem *problem, const nb_question *question, nb_answer *answer,
                         nb_error *error);
void nb_answer_close(nb_answer *answer);

#endif
