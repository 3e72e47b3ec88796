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

enum {
    BITS_LOST_TO_ROUNDING = 200, /* at most, where two numbers at full precision count as equal */
    MOST_OPERANDS = 3
};

enum {
    IS_BELOW = 1,
    IS_EQUAL = 2,
    IS_ABOVE = 4
};

typedef void binary_function(acb_ptr result, acb_srcptr x, acb_srcptr y, slong bits);

typedef struct operation {
    const char *name;
    void (*unary)(acb_ptr result, acb_srcptr x, slong bits);
    binary_function *binary;
    cut cut;
    /* The same on a Taylor series; null if Arb has none. */
    void (*series)(acb_poly_struct *result, const acb_poly_struct *x, slong length, slong bits);
    unsigned holds_if; /* for a comparison, the orders that make it 1 */
    bool is_choice;    /* where(c, a, b) */
} operation;

bool cut_touches(cut kind, acb_srcptr z);

/* By a name such as "sin", "*", or "~" for the sign, in any case. Null if there is none. */
const operation *operation_named(const char *name, size_t length);
bool operation_is(const operation *op, const char *name);
int operation_arity(const operation *op);
/* What it means on complex values, rather than on complex angles. */
const operation *operation_on_values(const operation *op);
/* True if it has no meaning on complex values. */
bool operation_needs_order(const operation *op);
/* Replaces x by the result, which is real for real arguments. It is not finite outside the domain,
 * nor, for other arguments, where the operation is not analytic. A unary one ignores y.
 * Comparisons and choices are for condition_apply. */
void operation_apply(const operation *op, acb_t x, const acb_t y, slong bits);
/* So that 0.1 * 20 and sin(pi) are whole numbers, as an exponent or a jump needs them to be. It
 * acts only at full precision. */
void snap_to_integer(arb_t x);

#endif
