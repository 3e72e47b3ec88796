/* eta on [0, pi/2] as Chebyshev series on a binary tree of intervals. A piece is made when it is
 * first needed, and depends only on its interval, so the order of requests changes no value. */
#ifndef NB_PHASE_TABLE_H
#define NB_PHASE_TABLE_H

#include <nasbench/plugin.h>

/* The services of nb_host with these names. */
double nb_curve_phase(const nb_curve *curve, nb_real s, int order, nb_real *derivatives);
nb_real nb_curve_rough_phase(const nb_curve *curve, nb_real s);
double nb_curve_decay(const nb_curve *curve, nb_real s);

#endif
