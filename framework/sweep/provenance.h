#ifndef NB_SWEEP_PROVENANCE_H
#define NB_SWEEP_PROVENANCE_H

#include "sweep/grid.h"

/* Starts the results with all that is needed to repeat them: settings, versions and the machine. */
void nb_describe_run(const nb_grid *grid, nb_results *results);

#endif
