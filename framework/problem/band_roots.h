/* Roots that belong to the ratio of two short bands. A null bottom is 1. */
#ifndef NB_PROBLEM_BAND_ROOTS_H
#define NB_PROBLEM_BAND_ROOTS_H

#include "problem/powers.h"

/* The order, in u, of the zero that both have at their end. */
int nb_shared_zeros(const nb_powers *top, const nb_powers *bottom);
/* nb_host.roots, for the variable of the given expansions. The zeros that are shared at the other
 * end must be counted there, since rounding would split them. */
int nb_band_roots(const nb_powers *top, const nb_powers *bottom, int far_zeros, nb_real s,
                  nb_complex *kappa);
/* Distances from the end, among which are all up to pi/2 where the ratio is stationary. There are
 * at most 2 NB_SHORT_BAND. Returns their number, or -1. */
int nb_band_stationary_points(const nb_powers *top, const nb_powers *bottom, nb_real *distances);

#endif
