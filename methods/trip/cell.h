#ifndef TRIP_CELL_H
#define TRIP_CELL_H

#include "piece.h"

/* Eigenvalues from a cell with one or two channels, times the unit, on the vector units that
 * nb_host.simd allows. NaN stands for one that it could not settle. */
void solve_cell(const piece *cell, int simd, nb_real unit, int64_t first, int count,
                double *values);

#endif
