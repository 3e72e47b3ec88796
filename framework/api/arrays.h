/* The problem that a caller of the library gives: each of its matrices as a symbol or an array. */
#ifndef NB_API_ARRAYS_H
#define NB_API_ARRAYS_H

#include "problem/problem.h"

#include <nasbench/nasbench.h>

nb_status nb_open_given(nb_session *session, const char *symbol, int64_t n,
                        const nasbench_options *options, nb_host_problem **problem,
                        nb_error *error);

#endif
