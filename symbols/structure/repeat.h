/* Finds how a Hermitian matrix repeats. */
#ifndef STRUCTURE_REPEAT_H
#define STRUCTURE_REPEAT_H

#include "structure.h"

/* A band or else a ring, with the shortest period and then the smallest corners that it shows
 * beyond doubt. Failing that, dense blocks if they are wanted. */
nb_status find_period(matrix m, bool wants_dense_blocks, structure *found, nb_error *error);
/* Makes one period, the two corners and the seam the symbol's state. */
nb_status keep_period(matrix m, const structure *found, nb_symbol_instance *instance,
                      nb_error *error);

#endif
