/* The set-up that a method reports beside its own timing. */
#ifndef NB_SWEEP_OWN_SETUP_H
#define NB_SWEEP_OWN_SETUP_H

#include "evaluate/method_plan.h"

#include <nasbench/timing.h>

static inline double nb_own_setup_seconds(const nb_plan *plan) {
    const nb_method_plan *own = nb_as_method_plan(plan);
    const nb_plugin *plugin = &plan->method->plugin;
    const nb_own_setup *setup =
        own != NULL && plugin->extension != NULL ? plugin->extension(NB_OWN_SETUP) : NULL;
    return setup != NULL && setup->size >= sizeof *setup && setup->seconds != NULL
               ? setup->seconds(&own->job)
               : 0;
}

#endif
