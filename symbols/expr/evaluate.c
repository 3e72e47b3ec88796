#include "formula.h"

void formula_load(const step *s, int64_t n, const acb_t t, slong bits, acb_t value) {
    if (s->kind == STEP_CONSTANT || s->kind == STEP_T) {
        acb_set_round(value, s->kind == STEP_T ? t : s->constant, bits);
    } else if (s->kind == STEP_N) {
        acb_set_si(value, n);
    } else {
        acb_set_si(value, n + 1);
        acb_inv(value, value, bits);
    }
}

void formula_evaluate(const void *state, int64_t n, const acb_t t, slong bits, acb_t result) {
    const formula *f = state;
    acb_ptr stack = _acb_vec_init((slong)f->stack_depth + 1);
    size_t depth = 0;
    for (const step *s = f->steps; s < f->steps + f->count; s++) {
        if (s->kind < STEP_UNARY) {
            formula_load(s, n, t, bits, &stack[depth++]);
        } else {
            depth -= s->kind == STEP_BINARY;
            operation_apply(s->operation, &stack[depth - 1], &stack[depth], bits);
            if (f->is_in_lags && bits == NB_EXACT_BITS) {
                snap_to_integer(acb_realref(&stack[depth - 1]));
            }
        }
    }
    acb_swap(result, &stack[0]);
    _acb_vec_clear(stack, (slong)f->stack_depth + 1);
}
