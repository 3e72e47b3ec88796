/* Recognises a formula that is a cosine polynomial, however it is written, and gives its
 * coefficients correctly rounded. */
#ifndef EXPR_COSINES_H
#define EXPR_COSINES_H

#include "formula.h"

/* NB_DENSE if it is none, or of a degree above 120. */
int64_t cosines_degree(const formula *f);
void cosines_coefficients(const formula *f, int64_t n, int degree, int count, nb_real *a);
/* nb_symbol.powers */
void cosines_powers(const formula *f, int64_t n, int degree, bool about_pi, nb_real *c);

#endif
