/* The library's entry points that are not public. */
#ifndef NB_API_IN_SESSION_H
#define NB_API_IN_SESSION_H

#include "base/ranges.h"

#include <nasbench/nasbench.h>
#include <nasbench/plugin.h>

/* nasbench_plan_create with the caller's plugins, threads, cache and messages. The session outlives
 * the plan. An n of 0 is the symbol's own order. */
nb_status nb_plan_in_session(nb_session *session, const char *symbol, int64_t n,
                             const nasbench_options *options, nasbench_plan **plan,
                             nb_error *error);
const nb_ranges *nb_plan_indices(const nasbench_plan *plan);

#endif
