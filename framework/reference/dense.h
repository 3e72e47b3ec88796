/* The dense route: all eigenvalues, and their vectors if they are wanted. */
#ifndef NB_REFERENCE_DENSE_H
#define NB_REFERENCE_DENSE_H

#include "reference/parts.h"

/* In the parts' units. It starts with only its parts, and is closed whatever the outcome. */
typedef struct nb_dense_solution {
    nb_parts parts;
    nb_real bound;       /* on the error of any value, beyond the relative one that was allowed */
    nb_real *values;     /* of one part after the other, each ascending */
    double *vectors[2];  /* of each part; null if they are not wanted */
    double vector_error; /* beyond the bound over a gap */
} nb_dense_solution;

typedef struct nb_dense_request {
    double relative; /* what each value may be off by, over itself */
    bool with_vectors;
    /* With vectors: LAPACK's pairs stand if its values are within this of the norm, and its vectors
     * draw no warning. */
    double tolerance;
    int threads;
} nb_dense_request;

nb_status nb_solve_dense(nb_dense_solution *solution, nb_dense_request request, nb_error *error);
void nb_dense_close(nb_dense_solution *solution);

#endif
