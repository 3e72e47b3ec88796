#ifndef NB_PHASE_ROOTS_H
#define NB_PHASE_ROOTS_H

#include <nasbench/plugin.h>

/* nb_host.roots */
int nb_curve_roots(const nb_curve *curve, nb_real s, nb_complex *kappa);

#endif
