/* Comparisons and where(), which can switch off a part of a formula that has no value. */
#ifndef EXPR_CONDITION_H
#define EXPR_CONDITION_H

#include "operation.h"

/* What a value rests on. A switch that is 0 absorbs an undefined factor; sin(k) at 0 does not. */
typedef enum origin {
    FROM_CONSTANTS,
    FROM_SWITCHES,
    FROM_VARIABLES
} origin;

typedef struct operand {
    acb_t value;
    origin origin;
} operand;

/* Replaces x[0] by the result of any operation on its operands x[0], x[1], ... */
void condition_apply(const operation *op, operand *x, slong bits);
/* Which argument where(c, a, b) takes: 1 for a, 2 for b, or 0 if the ball c does not tell. */
int condition_branch(const acb_t c);

#endif
