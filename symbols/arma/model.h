/* x_t = sum ar_i x_(t-i) + e_t + sum ma_i e_(t-i), with unit innovations. Roots near the unit
 * circle cost many digits, so all of it is done in balls, from the digits as they were typed. */
#ifndef ARMA_MODEL_H
#define ARMA_MODEL_H

#include "pole.h"

#include <arb_poly.h>

typedef struct model {
    pole first;        /* ar_1 */
    arb_poly_t ar, ma; /* 1 - sum ar_i z^i and 1 + sum ma_i z^i */
    arb_ptr ar_lags;   /* the autocovariances 0..p of the AR part alone */
    acb_t exponent;    /* -2d, of the factor 2 sin(t/2) */
    slong span;        /* memory_span, if d is not 0 */
    slong bits;        /* that the autocovariances need */
} model;

/* The model starts zeroed. Whatever the outcome, the caller clears it. */
nb_status model_parse(const char *text, model *m, nb_error *error);
void model_clear(model *m);

/* nb_symbol.expansions: the autocovariances. */
void model_autocovariances(const model *m, int64_t count, int parts, nb_real *a);

#endif
