/* f(box) lies in sum_{k<K} c_k(middle) d^k + c_K(box) d^K, with d = box - middle. Each step keeps
 * its series at the middle and over the box, and narrows its own value by that. */
#include "formula.h"

enum {
    ORDER = 6,
    LENGTH = ORDER + 1
};

typedef struct expansion {
    acb_poly_t series[2]; /* at the middle, and over the box */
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

static void apply(const operation *op, acb_poly_t x, const acb_poly_t y, slong bits) {
    acb_t value;
    acb_t other;
    acb_init(value);
    acb_init(other);
    acb_poly_get_coeff_acb(value, x, 0);
    acb_poly_get_coeff_acb(other, y, 0);
    operation_apply(op, value, other, bits);
    const bool constant = x->length <= 1 && (op->unary != NULL || y->length <= 1);
    if (!acb_is_finite(value) || (!constant && !apply_to_series(op, x, y, bits))) {
        acb_indeterminate(other);
        for (slong k = 1; k < LENGTH; k++) {
            acb_poly_set_coeff_acb(x, k, other);
        }
    }
    acb_poly_set_coeff_acb(x, 0, value);
    acb_clear(value);
    acb_clear(other);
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
        depth += s->kind < STEP_UNARY;
        depth -= s->kind == STEP_BINARY;
        for (int over_box = 0; over_box < 2; over_box++) {
            acb_poly_struct *top = stack[depth - 1].series[over_box];
            if (s->kind < STEP_UNARY) {
                load(s, n, over_box ? t : middle, bits, top);
            } else {
                apply(s->operation, top, stack[depth].series[over_box], bits);
            }
        }
        if (s->kind == STEP_BINARY) {
            narrow(&stack[depth - 1], offset, bits);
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
