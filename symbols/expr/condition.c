#include "condition.h"

/* The orders that x and y may be in. At full precision, what cannot be told apart is equal. */
static unsigned possible_orders(const acb_t x, const acb_t y, slong bits) {
    arb_t gap;
    mag_t rounding;
    arb_init(gap);
    mag_init(rounding);
    arb_sub(gap, acb_realref(x), acb_realref(y), bits);
    arb_get_mag(rounding, acb_realref(x));
    mag_mul_2exp_si(rounding, rounding, BITS_LOST_TO_ROUNDING - NB_EXACT_BITS);
    if (bits == NB_EXACT_BITS && arb_contains_zero(gap) && mag_cmp(arb_radref(gap), rounding) < 0) {
        arb_zero(gap);
    }
    const unsigned orders = (arb_contains_negative(gap) ? IS_BELOW : 0U) |
                            (arb_contains_zero(gap) ? IS_EQUAL : 0U) |
                            (arb_contains_positive(gap) ? IS_ABOVE : 0U);
    arb_clear(gap);
    mag_clear(rounding);
    return orders;
}

/* Off the axis, a jump is where the real parts meet. */
static void compare(unsigned holds_if, acb_t x, const acb_t y, slong bits) {
    const unsigned orders = possible_orders(x, y, bits);
    const bool is_real = acb_is_real(x) && acb_is_real(y);
    if (!acb_is_finite(x) || !acb_is_finite(y) || (!is_real && (orders & IS_EQUAL) != 0)) {
        acb_indeterminate(x);
    } else if ((orders & holds_if) == 0 || (orders & ~holds_if) == 0) {
        acb_set_ui(x, (orders & holds_if) != 0);
    } else {
        acb_zero(x);
        arb_unit_interval(acb_realref(x));
    }
}

int condition_branch(const acb_t c) {
    return acb_is_zero(c) ? 2 : acb_is_finite(c) && !acb_contains_zero(c);
}

static void choose(operand *x, slong bits) {
    const int branch = condition_branch(x->value);
    bool is_real = true;
    for (int i = 0; i < 3; i++) {
        is_real = is_real && acb_is_real(x[i].value) && acb_is_finite(x[i].value);
    }
    if (branch > 0) {
        acb_set(x->value, x[branch].value);
    } else if (is_real) {
        arb_union(acb_realref(x->value), acb_realref(x[1].value), acb_realref(x[2].value), bits);
    } else {
        acb_indeterminate(x->value);
    }
    x->origin = branch > 0 && x[branch].origin != FROM_VARIABLES ? FROM_SWITCHES : FROM_VARIABLES;
}

static bool is_off(const operand *x) {
    return x->origin == FROM_SWITCHES && acb_is_zero(x->value);
}

void condition_apply(const operation *op, operand *x, slong bits) {
    const operand *y = x + operation_arity(op) - 1;
    if (op->is_choice) {
        choose(x, bits);
    } else if (op->holds_if != 0) {
        compare(op->holds_if, x->value, y->value, bits);
        x->origin = FROM_SWITCHES;
    } else if ((is_off(x) && operation_is(op, "/")) ||
               ((is_off(x) || is_off(y)) && operation_is(op, "*"))) {
        acb_zero(x->value);
        x->origin = FROM_SWITCHES;
    } else {
        operation_apply(op, x->value, y->value, bits);
        x->origin = x->origin > y->origin ? x->origin : y->origin;
    }
}
