#ifndef NB_PROBLEM_STATIONARY_H
#define NB_PROBLEM_STATIONARY_H

#include "problem/powers.h"

/* Distances from the end, among which are all up to pi/2 where the ratio of two short bands is
 * stationary. A null bottom is 1. Returns their number, at most 2 NB_SHORT_BAND, or -1. */
int nb_band_stationary_points(const nb_powers *top, const nb_powers *bottom, nb_real *distances);

#endif
