/* eta at one point, from a closed form, from the roots of a band, or from its integral. */
#ifndef NB_PHASE_SAMPLE_H
#define NB_PHASE_SAMPLE_H

#include "problem/curve.h"

typedef struct nb_phase_sample {
    nb_real eta;
    double noise; /* its absolute error */
    double decay; /* the least Re kappa; 0 if the curve has no roots to offer */
} nb_phase_sample;

/* For 0 < s <= pi/2. */
nb_phase_sample nb_sample_phase(const nb_curve *curve, nb_real s);
/* True if a sample costs a quadrature. */
bool nb_phase_is_integrated(const nb_curve *curve);
/* The same from the integral alone, against which the other two can be checked. */
nb_phase_sample nb_integrate_phase(const nb_curve *curve, nb_real s);

#endif
