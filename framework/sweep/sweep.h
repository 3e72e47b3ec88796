/* Runs methods over a grid of symbols, sizes and levels, in worker processes. */
#ifndef NB_SWEEP_SWEEP_H
#define NB_SWEEP_SWEEP_H

#include "sweep/grid.h"

/* NB_OK means that every row has a status, not that all are ok. The sweeps of one session share
 * their reference solves. After an interrupt, the rows that were not finished are failed. The
 * caller frees the results, whatever the outcome. */
nb_status nb_sweep_run(nb_session *session, const nb_sweep *sweep, nb_results *results,
                       nb_error *error);

#endif
