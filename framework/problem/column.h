#ifndef NB_PROBLEM_COLUMN_H
#define NB_PROBLEM_COLUMN_H

#include "load/open_symbol.h"

/* The first `count` entries of T_n, given or derived, and the absolute error of each. A null symbol
 * is the identity. */
nb_status nb_symbol_column(const nb_open_symbol *symbol, int64_t n, int64_t count, nb_real *a,
                           nb_real *uncertainty, nb_error *error);
/* a_lag of a symbol on the whole circle, and its absolute error. */
nb_status nb_circle_entry(const nb_open_symbol *symbol, int64_t n, int64_t lag, nb_complex *entry,
                          nb_real *uncertainty, nb_error *error);
/* A bound on the norm of the error in T_n, where its entries are integrals. */
nb_status nb_symbol_matrix_error(const nb_open_symbol *symbol, int64_t n, nb_real *bound,
                                 nb_error *error);
/* |a_0| + 2 sum |a_k|, which bounds |f| and the norm of T_n. */
nb_real nb_column_norm(const nb_real *a, int64_t count);
/* The power of two that brings every entry below 1. */
nb_real nb_column_unit(const nb_real *a, int64_t count);

#endif
