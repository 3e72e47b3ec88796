#include "sweep/timing.h"

#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

void nb_timings_add(nb_timings *timings, double seconds) {
    timings->seconds[timings->count++] = seconds;
}

bool nb_timings_want_more(const nb_timings *timings, double budget) {
    double total = 0;
    for (size_t i = 0; i < timings->count; i++) {
        total += timings->seconds[i];
    }
    return timings->count < NB_MAX_REPEATS && total < budget &&
           (timings->count < 5 || total < 5e-3);
}

static double quantile(nb_timings *timings, double fraction) {
    gsl_sort(timings->seconds, 1, timings->count);
    return gsl_stats_quantile_from_sorted_data(timings->seconds, 1, timings->count, fraction);
}

double nb_timings_median(nb_timings *timings) {
    return quantile(timings, 0.5);
}

double nb_timings_spread(nb_timings *timings) {
    return timings->count > 1 ? quantile(timings, 0.75) - quantile(timings, 0.25) : NAN;
}
