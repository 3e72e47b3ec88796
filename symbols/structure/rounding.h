/* What printing, and computing on a rounded grid, can have moved two entries apart by. */
#ifndef STRUCTURE_ROUNDING_H
#define STRUCTURE_ROUNDING_H

#include "matrix.h"

#define SINGLE_NOISE 0x1p-21 /* four last bits of a single, for each term of a sum */

/* Judged from so many of the first columns. */
nb_real rounding_of(matrix m, int64_t columns);

#endif
