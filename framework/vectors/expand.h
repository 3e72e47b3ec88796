/* From a solution on the nodes that are kept to the problem's whole vector, in doubles. */
#ifndef NB_VECTORS_EXPAND_H
#define NB_VECTORS_EXPAND_H

#include "vectors/coarse.h"

/* For `count` vectors, whose entries have `halves` doubles. The solutions are overwritten. */
nb_status nb_expand_vectors(const nb_coarse *c, acb_ptr const *solutions, int64_t count, int halves,
                            double *vectors, nb_error *error);

#endif
