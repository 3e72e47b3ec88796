#ifndef NB_SWEEP_PORTRAIT_H
#define NB_SWEEP_PORTRAIT_H

#include "sweep/grid.h"

/* Adds the symbol's portrait at the grid's first size, unless it cannot be had. */
void nb_add_portrait(const nb_grid *grid, const char *symbol, nb_results *results);

#endif
