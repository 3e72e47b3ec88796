/* Whether a formula in t is even. */
#ifndef EXPR_PARITY_H
#define EXPR_PARITY_H

#include "formula.h"

/* True if algebra and the symmetries of its functions turn f(-t) into f(t). */
bool parity_is_even(const formula *f);

#endif
