/* For a method that times itself, with nb_method.own_seconds. */
#ifndef NASBENCH_TIMING_H
#define NASBENCH_TIMING_H

#include <nasbench/method.h>

/* A service behind nb_host.extension. */
#define NB_CLOCK "nasbench.clock"

typedef struct nb_clock {
    uint32_t size;
    /* The clock by which methods are timed. When a reference solve is shared or cached, it jumps
     * by the time that the solve first took. */
    double (*seconds)(const nb_host *host);
} nb_clock;

/* An extension that a method offers. */
#define NB_OWN_SETUP "nasbench.own_setup"

typedef struct nb_own_setup {
    uint32_t size;
    /* The set-up that this plan rests on, whenever it was done, apart from nb_method.prepare. */
    double (*seconds)(const nb_job *job);
} nb_own_setup;

#endif
