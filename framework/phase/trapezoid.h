/* eta by the trapezoid rule in x = log tan(t/2), which takes any power law at the ends in its
 * stride. All s share one grid of the symbol's values. */
#ifndef NB_PHASE_TRAPEZOID_H
#define NB_PHASE_TRAPEZOID_H

#include "phase/integral.h"

typedef struct nb_trapezoid nb_trapezoid;

/* Null if the curve's wedge is too narrow for it, or memory runs out. Freed with free. */
nb_trapezoid *nb_trapezoid_new(const nb_curve *curve);
/* For 0 < s <= pi/2. */
nb_phase_sample nb_trapezoid_phase(const nb_trapezoid *grid, nb_real s);

#endif
