/* The set-up that a method reports beside its own timing. */
#ifndef NB_SWEEP_OWN_SETUP_H
#define NB_SWEEP_OWN_SETUP_H

#include "evaluate/method_plan.h"
#include "load/registry.h"

#include <nasbench/timing.h>

static inline double nb_own_setup_seconds(const nb_plan *plan) {
    const nb_method_plan *own = nb_as_method_plan(plan);
    nb_own_setup setup;
    return own != NULL &&
                   nb_copy_extension(&plan->method->plugin, NB_OWN_SETUP, &setup, sizeof setup) &&
                   setup.seconds != NULL
               ? setup.seconds(&own->job)
               : 0;
}

#endif
