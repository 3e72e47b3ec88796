/* Decides from its steps whether a formula is a trigonometric polynomial. */
#ifndef EXPR_COSINES_H
#define EXPR_COSINES_H

#include "formula.h"

typedef struct cosines {
    int64_t degree; /* NB_DENSE unless it is one, of a degree up to 120 */
    bool is_even, is_real;
} cosines;

/* Leaves the coefficient of exp(ikt) in column[k]. An n of 0 asks what holds at every n; if the
 * formula uses n, only the degree and is_even then mean something. */
cosines cosines_find(const formula *f, int64_t n, acb_poly_t column);

#endif
