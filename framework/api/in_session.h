/* The library's one entry point that is not public. */
#ifndef NB_API_IN_SESSION_H
#define NB_API_IN_SESSION_H

#include <nasbench/nasbench.h>
#include <nasbench/plugin.h>

/* nasbench_plan_create with the caller's plugins, threads, cache and messages. The session outlives
 * the plan. */
nb_status nb_plan_in_session(nb_session *session, const char *symbol, int64_t n,
                             const nasbench_options *options, nasbench_plan **plan,
                             nb_error *error);

#endif
