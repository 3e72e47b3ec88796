/* Runs methods over a grid of symbols, sizes and levels, in worker processes. */
#ifndef NB_SWEEP_SWEEP_H
#define NB_SWEEP_SWEEP_H

#include "sweep/results.h"

#include <nasbench/plugin.h>

/* The texts are spelled as on the command line. A null or zero field takes the default. */
typedef struct nb_sweep {
    const char *const *symbols;
    size_t symbol_count;
    const char *precond;
    const char *methods; /* "NAS,MNA:nodes=9" */
    const char *sizes;   /* "256..4096" */
    const char *levels;  /* default 1..4, as far as each method goes */
    const char *index;
    const char *reference;
    double window;
    double timeout;
    bool in_double;
    bool keep_curves;
    const char *command; /* for the record */
} nb_sweep;

/* NB_OK means that every row has a status, not that all are ok. The sweeps of one session share
 * their reference solves. After an interrupt, the rows that were not finished are failed. The
 * caller frees the results, whatever the outcome. */
nb_status nb_sweep_run(nb_session *session, const nb_sweep *sweep, nb_results *results,
                       nb_error *error);

#endif
