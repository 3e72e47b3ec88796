#ifndef NB_PROBLEM_TABULATE_H
#define NB_PROBLEM_TABULATE_H

#include <nasbench/plugin.h>

/* f, f' and f'' of a symbol at theta, extended evenly and periodically, for each of `count`
 * angles. */
nb_status nb_tabulate_symbol(nb_session *session, const char *spec, int64_t n, size_t count,
                             const double *theta, double (*derivatives)[3], nb_error *error);

#endif
