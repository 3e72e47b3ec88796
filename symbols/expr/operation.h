/* The operators and functions of a formula, on complex balls. */
#ifndef EXPR_OPERATION_H
#define EXPR_OPERATION_H

#include <nasbench/ball.h>

#include <acb_poly.h>

/* Where a function is not analytic. */
typedef enum cut {
    CUT_NONE,
    CUT_BELOW_ZERO,
    CUT_BELOW_ONE,
    CUT_BELOW_MINUS_ONE,
    CUT_REAL_BEYOND_ONE,
    CUT_IMAGINARY_BEYOND_ONE
} cut;

typedef struct operation {
    const char *name;
    void (*unary)(acb_ptr result, acb_srcptr x, slong bits);
    void (*binary)(acb_ptr result, acb_srcptr x, acb_srcptr y, slong bits);
    cut cut;
    /* The same on a Taylor series; null if Arb has none. */
    void (*series)(acb_poly_struct *result, const acb_poly_struct *x, slong length, slong bits);
} operation;

/* By a name such as "sin", "*", or "~" for the sign, in any case. Null if there is none. */
const operation *operation_named(const char *name, size_t length);
bool operation_is(const operation *op, const char *name);
/* What it means on complex values, rather than on complex angles. */
const operation *operation_on_values(const operation *op);
/* True if it has no meaning on complex values. */
bool operation_needs_order(const operation *op);
/* Replaces x by the result, which is real for real arguments. It is not finite outside the domain,
 * nor, for other arguments, where the operation is not analytic. A unary one ignores y. */
void operation_apply(const operation *op, acb_t x, const acb_t y, slong bits);
/* So that 0.1 * 20 and sin(pi) are whole numbers, as an exponent or a jump needs them to be. It
 * acts only at full precision. */
void snap_to_integer(arb_t x);

#endif
