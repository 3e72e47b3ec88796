#ifndef NB_PHASE_INTEGRAL_H
#define NB_PHASE_INTEGRAL_H

#include "problem/curve.h"

typedef struct nb_phase_sample {
    nb_real eta;
    double noise; /* its absolute error */
    double decay; /* the least Re kappa; 0 if the curve has no roots to offer */
} nb_phase_sample;

/* Where f is flat to rounding, eta cannot be found and does not matter. */
#define NB_UNKNOWN_PHASE ((nb_phase_sample){.noise = 100})

/* eta(s) from its integral, for 0 < s <= pi/2. */
nb_phase_sample nb_integrate_phase(const nb_curve *curve, nb_real s);

#endif
