#ifndef NB_PROBLEM_PRECISE_H
#define NB_PROBLEM_PRECISE_H

#include "load/open_symbol.h"

#include <acb_mat.h>

/* The rows of T_n that a chain's model keeps, from whichever part of the symbol has the most
 * digits, and its denominator if it is rational. A null symbol is the identity. */
nb_status nb_precise_model(const nb_open_symbol *symbol, const nb_chain *layout, int parts,
                           acb_mat_t model, arb_ptr phi, nb_error *error);
/* The entries of a real Toeplitz band, as nb_symbol.expansions gives them. */
nb_status nb_precise_lags(const nb_open_symbol *symbol, int64_t n, int parts, nb_real *expansions,
                          nb_error *error);

#endif
