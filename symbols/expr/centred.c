/* f(box) lies in sum_{k<K} c_k(middle) d^k + c_K(box) d^K, with d = box - middle. Each step keeps
 * its series at the middle and over the box, and narrows its own value by that. */
#include "formula.h"

enum {
    ORDER = 6,
    LENGTH = ORDER + 1
};

typedef struct expansion {
    acb_poly_t series[2]; /* at the middle, and over the box */
    origin origins[2];
} expansion;

/* False if the operation has no series. */
static bool apply_to_series(const operation *op, acb_poly_t x, const acb_poly_t y, slong bits) {
    if (op->series != NULL) {
        op->series(x, x, LENGTH, bits);
    } else if (operation_is(op, "~")) {
        acb_poly_neg(x, x);
    } else if (operation_is(op, "+") || operation_is(op, "-")) {
        (operation_is(op, "+") ? acb_poly_add : acb_poly_sub)(x, x, y, bits);
    } else if (operation_is(op, "*") || operation_is(op, "/")) {
        (operation_is(op, "*") ? acb_poly_mullow : acb_poly_div_series)(x, x, y, LENGTH, bits);
    } else if (operation_is(op, "pow")) {
        acb_poly_pow_series(x, x, y, LENGTH, bits);
    } else {
        return false;
    }
    return true;
}

/* x[0], x[1], ... are the operands. */
static void apply(const operation *op, expansion *x, int over_box, slong bits) {
    const int arity = operation_arity(op);
    acb_poly_struct *series = x->series[over_box];
    operand values[MOST_OPERANDS];
    bool constant = true;
    for (int i = 0; i < MOST_OPERANDS; i++) {
        const expansion *own = x + FLINT_MIN(i, arity - 1);
        acb_init(values[i].value);
        acb_poly_get_coeff_acb(values[i].value, own->series[over_box], 0);
        values[i].origin = own->origins[over_box];
        constant = constant && own->series[over_box]->length <= 1;
    }
    const int branch = op->is_choice ? condition_branch(values->value) : 0;
    condition_apply(op, values, bits);
    if (branch > 0) {
        acb_poly_set(series, x[branch].series[over_box]);
    } else if (values->origin == FROM_SWITCHES && acb_is_int(values->value)) {
        acb_poly_zero(series);
    } else if (!acb_is_finite(values->value) ||
               (!constant && !apply_to_series(op, series, x[arity - 1].series[over_box], bits))) {
        acb_indeterminate(values[1].value);
        for (slong k = 1; k < LENGTH; k++) {
            acb_poly_set_coeff_acb(series, k, values[1].value);
        }
    }
    acb_poly_set_coeff_acb(series, 0, values->value);
    x->origins[over_box] = values->origin;
    for (int i = 0; i < MOST_OPERANDS; i++) {
        acb_clear(values[i].value);
    }
}

static void narrow(expansion *e, const acb_t offset, slong bits) {
    acb_t sum;
    acb_t term;
    acb_init(sum);
    acb_init(term);
    for (slong k = ORDER; k >= 0; k--) {
        acb_poly_get_coeff_acb(term, e->series[k == ORDER], k);
        acb_mul(sum, sum, offset, bits);
        acb_add(sum, sum, term, bits);
    }
    acb_poly_get_coeff_acb(term, e->series[1], 0);
    if (acb_is_finite(sum) && acb_is_finite(term)) {
        arb_intersection(acb_realref(term), acb_realref(term), acb_realref(sum), bits);
        arb_intersection(acb_imagref(term), acb_imagref(term), acb_imagref(sum), bits);
        acb_poly_set_coeff_acb(e->series[1], 0, term);
    }
    acb_clear(sum);
    acb_clear(term);
}

static void load(const step *s, int64_t n, const acb_t t, slong bits, acb_poly_t series) {
    acb_t value;
    acb_init(value);
    formula_load(s, n, t, bits, value);
    acb_poly_set_acb(series, value);
    acb_poly_set_coeff_si(series, 1, s->kind == STEP_T);
    acb_clear(value);
}

void formula_evaluate_centred(const void *state, int64_t n, const acb_t t, slong bits,
                              acb_t result) {
    const formula *f = state;
    expansion *stack = flint_malloc((f->stack_depth + 1) * sizeof *stack);
    for (size_t i = 0; i < 2 * (f->stack_depth + 1); i++) {
        acb_poly_init(stack[i / 2].series[i % 2]);
    }
    acb_t middle;
    acb_t offset;
    acb_init(middle);
    acb_init(offset);
    acb_get_mid(middle, t);
    acb_sub(offset, t, middle, bits);
    size_t depth = 0;
    for (const step *s = f->steps; s < f->steps + f->count; s++) {
        depth -= (size_t)step_arity(s);
        expansion *top = &stack[depth++];
        for (int over_box = 0; over_box < 2; over_box++) {
            if (s->kind == STEP_OPERATION) {
                apply(s->operation, top, over_box, bits);
            } else {
                load(s, n, over_box ? t : middle, bits, top->series[over_box]);
                top->origins[over_box] = step_origin(s);
            }
        }
        if (step_arity(s) > 1) {
            narrow(top, offset, bits);
        }
    }
    acb_poly_get_coeff_acb(result, stack[0].series[1], 0);
    for (size_t i = 0; i < 2 * (f->stack_depth + 1); i++) {
        acb_poly_clear(stack[i / 2].series[i % 2]);
    }
    flint_free(stack);
    acb_clear(middle);
    acb_clear(offset);
}
