#ifndef NB_REFERENCE_WHOLE_H
#define NB_REFERENCE_WHOLE_H

#include "problem/problem.h"

/* Of the real matrix that is solved. */
static inline int64_t nb_whole_order(uint32_t kinds, int64_t n) {
    return (kinds & NB_COMPLEX) != 0 && kinds != NB_COMPLEX ? 2 * n : n;
}

/* All eigenvalues of a problem of any kind, and a limit on the error of any. */
nb_status nb_solve_whole(const nb_problem *visible, int64_t n, int threads, nb_real *eigenvalues,
                         nb_real *bound, nb_error *error);

#endif
