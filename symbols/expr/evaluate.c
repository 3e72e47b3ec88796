#include "formula.h"

/* Each level of nesting can leave a sum, a product, a base and an argument waiting. */
enum {
    MAX_STACK = 4 * FORMULA_MAX_NESTING + 4
};

/* The range of binary128. Beyond it, MPFR would take without end to reduce a sine. */
static void limit_range(mpfr_t x) {
    if (mpfr_regular_p(x) && mpfr_get_exp(x) > 16384) {
        mpfr_set_inf(x, mpfr_sgn(x));
    } else if (mpfr_regular_p(x) && mpfr_get_exp(x) < -16384) {
        mpfr_set_zero(x, mpfr_sgn(x));
    }
}

static void push(const step *s, int64_t n, const mpfr_t t, mpfr_t top) {
    if (s->kind == STEP_CONSTANT || s->kind == STEP_T) {
        mpfr_set(top, s->kind == STEP_T ? t : s->constant, MPFR_RNDN);
    } else if (s->kind == STEP_N) {
        mpfr_set_si(top, n, MPFR_RNDN);
    } else {
        mpfr_set_si(top, n + 1, MPFR_RNDN);
        mpfr_ui_div(top, 1, top, MPFR_RNDN);
    }
}

void formula_evaluate(const formula *f, int64_t n, const mpfr_t t, mpfr_t result) {
    nb_mpfr_tidy_after_thread();
    mpfr_t stack[MAX_STACK];
    for (size_t i = 0; i < f->stack_depth; i++) {
        mpfr_init2(stack[i], mpfr_get_prec(result));
    }
    size_t depth = 0;
    for (const step *s = f->steps; s < f->steps + f->count; s++) {
        if (s->kind == STEP_UNARY) {
            s->unary(stack[depth - 1], stack[depth - 1], MPFR_RNDN);
        } else if (s->kind == STEP_BINARY) {
            depth--;
            s->binary(stack[depth - 1], stack[depth - 1], stack[depth], MPFR_RNDN);
        } else {
            push(s, n, t, stack[depth++]);
        }
        limit_range(stack[depth - 1]);
    }
    mpfr_set(result, stack[0], MPFR_RNDN);
    for (size_t i = 0; i < f->stack_depth; i++) {
        mpfr_clear(stack[i]);
    }
}
