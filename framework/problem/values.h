/* The service of <nasbench/values.h>. */
#ifndef NB_PROBLEM_VALUES_H
#define NB_PROBLEM_VALUES_H

#include <nasbench/values.h>

nb_status nb_values_open(const nb_problem *visible, nb_matrix matrix, int64_t n,
                         nb_symbol_values **opened, nb_error *error);
nb_real nb_values_at(const nb_symbol_values *opened, nb_real theta);
void nb_values_close(nb_symbol_values *opened);

#endif
