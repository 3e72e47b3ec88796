/* Hermitian Toeplitz matrices, of numbers or of blocks. */
#ifndef STRUCTURE_TOEPLITZ_H
#define STRUCTURE_TOEPLITZ_H

#include "structure.h"

/* True if a square matrix is one, to the precision that it was saved in. */
bool find_toeplitz(matrix m, structure *found);
/* Makes its first column, or its blocks, the symbol's state. */
nb_status keep_toeplitz(const nb_host *host, matrix m, const structure *found,
                        nb_symbol_instance *instance, nb_error *error);

#endif
