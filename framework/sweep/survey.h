/* Looks over a whole sweep before any of it runs, so that bad input and hopeless grids are refused
 * at once. */
#ifndef NB_SWEEP_SURVEY_H
#define NB_SWEEP_SURVEY_H

#include "sweep/grid.h"

/* Gives one verdict for each symbol. Only the user's mistakes make it fail. */
nb_status nb_survey_symbols(const nb_grid *grid, nb_verdict *verdicts, nb_error *error);
/* Refuses a sweep whose reference does not apply, or that would take too long. */
nb_status nb_survey_cost(const nb_grid *grid, const nb_verdict *symbols, nb_error *error);

#endif
