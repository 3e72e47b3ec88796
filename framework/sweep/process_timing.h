/* Times this program as a whole cold process, with its output thrown away. */
#ifndef NB_SWEEP_PROCESS_TIMING_H
#define NB_SWEEP_PROCESS_TIMING_H

#include <nasbench/plugin.h>

typedef struct nb_process_timing {
    double seconds; /* the median */
    double peak_megabytes;
} nb_process_timing;

/* The arguments are separated by single spaces. The process runs in `folder`, with no cache. */
nb_status nb_time_process(const char *arguments, const char *folder, nb_process_timing *timing,
                          nb_error *error);

#endif
