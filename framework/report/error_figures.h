#ifndef NB_REPORT_ERROR_FIGURES_H
#define NB_REPORT_ERROR_FIGURES_H

#include "report/figure.h"
#include "report/group.h"

/* The individual errors against theta, at one level and the largest n. */
nb_figure nb_angle_figure(const nb_group *group, int k);
/* The largest error against n, with the slopes n^-k. */
nb_figure nb_size_figure(const nb_group *group);
/* The largest error against the time of evaluation. */
nb_figure nb_time_figure(const nb_group *group);
/* The eigenvalues over the sampled symbol. It has no series if the run has no portrait. */
nb_figure nb_spectrum_figure(const nb_group *group);

#endif
