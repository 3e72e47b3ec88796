/* What a preconditioner's matrix must be like. */
#ifndef NB_PROBLEM_WEIGHT_H
#define NB_PROBLEM_WEIGHT_H

#include "load/open_symbol.h"

/* The least order at which a real T(g) is not positive definite, among the first few hundred; else
 * 0. */
nb_status nb_first_indefinite_order(const nb_open_symbol *g, int64_t n, int64_t *order,
                                    nb_error *error);
/* NB_BAD_INPUT if g is a whole matrix of another order, which the user cannot have meant to
 * stretch. */
nb_status nb_require_like_orders(const nb_open_symbol *f, const nb_open_symbol *g, int64_t n,
                                 bool is_named, nb_error *error);

#endif
