#ifndef NB_PROBLEM_VISIT_H
#define NB_PROBLEM_VISIT_H

#include <nasbench/plugin.h>

/* nb_host.columns */
nb_status nb_view_columns(const nb_problem *visible, nb_matrix matrix, int64_t n, int64_t rows,
                          nb_column_visitor *visit, void *context, nb_error *error);

#endif
