#include "formula.h"

void formula_load(const step *s, int64_t n, const acb_t t, slong bits, acb_t value) {
    if (s->kind == STEP_CONSTANT || s->kind == STEP_T) {
        acb_set_round(value, s->kind == STEP_T ? t : s->constant.value, bits);
    } else if (s->kind == STEP_N) {
        acb_set_si(value, n);
    } else {
        acb_set_si(value, n + 1);
        acb_inv(value, value, bits);
    }
}

void formula_evaluate(const void *state, int64_t n, const acb_t t, slong bits, acb_t result) {
    const formula *f = state;
    operand *stack = flint_malloc(f->stack_depth * sizeof *stack);
    for (size_t i = 0; i < f->stack_depth; i++) {
        acb_init(stack[i].value);
    }
    operand *next = stack;
    for (const step *s = f->steps; s < f->steps + f->count; s++) {
        operand *top = next - step_arity(s);
        next = top + 1;
        if (s->kind != STEP_OPERATION) {
            formula_load(s, n, t, bits, top->value);
            top->origin = step_origin(s);
            continue;
        }
        condition_apply(s->operation, top, bits);
        if (s->is_norm && acb_is_real(t)) {
            arb_zero(acb_imagref(top->value));
        }
        if (f->dialect == IN_LAGS && bits == NB_EXACT_BITS) {
            snap_to_integer(acb_realref(top->value));
        }
    }
    acb_swap(result, stack->value);
    if (!acb_is_finite(result)) {
        arb_indeterminate(acb_realref(result));
    }
    for (size_t i = 0; i < f->stack_depth; i++) {
        acb_clear(stack[i].value);
    }
    flint_free(stack);
}
