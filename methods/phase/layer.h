/* The exact phase of a short band at finite n, which includes the boundary layers. */
#ifndef PHASE_LAYER_H
#define PHASE_LAYER_H

#include "equation.h"

bool layer_may_matter(const equation *e, nb_real s);
/* The residual of an equation, with the exact phase for its n and the parity of its j in the place
 * of eta. NaN on failure. */
nb_real layer_residual(const void *context, nb_real s);

#endif
