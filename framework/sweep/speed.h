/* Times methods in double precision, each beside a plain fill of the same array. */
#ifndef NB_SWEEP_SPEED_H
#define NB_SWEEP_SPEED_H

#include "sweep/sweep.h"

typedef struct nb_speed_measures {
    double setup_seconds;       /* preparing and planning */
    double first_seconds;       /* the first evaluation, which also makes the fits */
    double eval_seconds;        /* the median of the later ones */
    double eval_spread_seconds; /* their interquartile range */
    double fill_seconds;        /* storing a constant, timed in turn with the method */
    double first_over_fill, eval_over_fill;
    double thread_speedup; /* all threads over one, into buffers that stay in cache */
    double peak_megabytes; /* of the process while it streams, before it holds the array */
} nb_speed_measures;

typedef struct nb_speed_record {
    char *symbol, *method, *reason;
    int64_t n;
    int k;
    nb_row_status status;
    nb_speed_measures measures;
} nb_speed_record;

typedef struct nb_speed_results {
    nb_results run; /* the settings and the machine; it has no records */
    nb_speed_record *records;
    size_t count;
} nb_speed_results;

/* Each method runs at the highest of its chosen levels. One whose estimated time is above the
 * timeout, or a minute, is skipped. The caller frees the results, whatever the outcome. */
nb_status nb_speed_run(nb_session *session, const nb_sweep *sweep, nb_speed_results *results,
                       nb_error *error);
void nb_speed_results_free(nb_speed_results *results);

#endif
