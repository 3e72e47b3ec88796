/* eta at one point, from a closed form, from the roots of a band, or from its integral. */
#ifndef NB_PHASE_SAMPLE_H
#define NB_PHASE_SAMPLE_H

#include "phase/trapezoid.h"

/* For 0 < s <= pi/2. The grid may be null. */
nb_phase_sample nb_sample_phase(const nb_curve *curve, const nb_trapezoid *grid, nb_real s);
/* True if a sample costs a quadrature. */
bool nb_phase_is_integrated(const nb_curve *curve);

#endif
