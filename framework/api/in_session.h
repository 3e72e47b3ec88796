/* The library's entry points that are not public. */
#ifndef NB_API_IN_SESSION_H
#define NB_API_IN_SESSION_H

#include "base/ranges.h"

#include <nasbench/nasbench.h>
#include <nasbench/plugin.h>

/* The caller's plugins, threads, cache and messages, which outlive the plan. */
typedef struct nb_lender {
    nb_session *session;
    /* May refuse the work, once its size is known: so many indices, and so many doubles in a
     * vector. */
    nb_status (*admit)(const void *context, int64_t count, int64_t length, nb_error *error);
    const void *context;
} nb_lender;

/* nasbench_plan_create, in a session of its own if the lender is null. */
nb_status nb_plan_in_session(const nb_lender *lender, const char *symbol, int64_t n,
                             const nasbench_options *options, nasbench_plan **plan,
                             nb_error *error);
const nb_ranges *nb_plan_indices(const nasbench_plan *plan);

#endif
