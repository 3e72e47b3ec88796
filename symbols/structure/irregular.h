#ifndef STRUCTURE_IRREGULAR_H
#define STRUCTURE_IRREGULAR_H

#include "hermitian.h"

/* Makes all entries of the matrix's Hermitian part the symbol's state. */
nb_status keep_irregular(matrix m, const asymmetry *skew, nb_symbol_instance *instance,
                         nb_error *error);

#endif
