/* A caller's arrays reach the symbols that read files, as .npy bytes in memory. */
#ifndef NB_API_ARRAYS_H
#define NB_API_ARRAYS_H

#include "problem/problem.h"

#include <nasbench/nasbench.h>

/* nb_session.read_own, for the arrays of these options. */
nb_status nb_read_array(const nasbench_options *options, const char *path, char **bytes,
                        size_t *length, nb_error *error);
/* nb_problem_open, from texts or from arrays. */
nb_status nb_open_given(nb_session *session, const char *symbol, const nasbench_options *options,
                        nb_host_problem **problem, nb_error *error);

#endif
