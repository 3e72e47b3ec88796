/* Decides from its steps whether a formula is a cosine polynomial, and gives its coefficients. */
#ifndef EXPR_COSINES_H
#define EXPR_COSINES_H

#include "formula.h"

/* NB_DENSE unless it is one at every n, of a degree up to 120. */
int64_t cosines_degree(const formula *f);
/* nb_symbol.expansions */
void cosines_expand(const formula *f, int64_t n, int64_t count, int parts, nb_real *a);

#endif
