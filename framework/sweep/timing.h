#ifndef NB_SWEEP_TIMING_H
#define NB_SWEEP_TIMING_H

#include "base/session.h"

enum {
    NB_MAX_REPEATS = 101
};

typedef struct nb_timings {
    double seconds[NB_MAX_REPEATS];
    size_t count;
} nb_timings;

void nb_timings_add(nb_timings *timings, double seconds);
/* True until there are five that add up to 5 ms, or until `budget` seconds are spent. */
bool nb_timings_want_more(const nb_timings *timings, double budget);
double nb_timings_median(nb_timings *timings);
/* The interquartile range; NaN for a single timing. */
double nb_timings_spread(nb_timings *timings);

#endif
