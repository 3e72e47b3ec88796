/* Vectors of one eigenvalue of a chain, by a single step of inverse iteration in many bits. */
#ifndef NB_VECTORS_EIGENSPACE_H
#define NB_VECTORS_EIGENSPACE_H

#include "problem/chain.h"

typedef struct nb_eigenspace {
    const nb_host_chain *chain;
    nb_real shift;  /* close to the eigenvalue */
    nb_real offset; /* about how close, and no closer to any of its copies */
    int64_t count;
    int halves; /* doubles in an entry */
    double *vectors;
} nb_eigenspace;

/* *residual bounds |(F - shift G) y| in the norm of G^-1, for any unit y in their span. */
nb_status nb_find_eigenspace(const nb_eigenspace *space, nb_real *residual, nb_error *error);

typedef struct nb_effort {
    double seconds, bytes;
} nb_effort;

nb_effort nb_eigenspace_effort(const nb_chain *layout, int64_t count, int halves);

#endif
