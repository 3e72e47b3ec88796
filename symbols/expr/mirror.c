#include "mirror.h"

#include "parity.h"

enum {
    SAMPLES = 64,
    SOME_ORDER = 10
};

/* f(t) - f(-t) at a sample of (0, pi), moved on by whole turns. */
static void odd_part(const formula *f, int sample, ulong turns, acb_t odd) {
    acb_ptr t = _acb_vec_init(2);
    acb_ptr other = t + 1;
    acb_const_pi(t, NB_BALL_BITS);
    acb_set_d(other, (sample + 0.47) / SAMPLES);
    acb_add_ui(other, other, 2 * turns, NB_BALL_BITS);
    acb_mul(t, t, other, NB_BALL_BITS);
    formula_evaluate(f, SOME_ORDER, t, NB_BALL_BITS, odd);
    acb_neg(t, t);
    formula_evaluate(f, SOME_ORDER, t, NB_BALL_BITS, other);
    acb_sub(odd, odd, other, NB_BALL_BITS);
    _acb_vec_clear(t, 2);
}

static mirror_loss loss_as_a_whole(const formula *f) {
    if (parity_is_even(f)) {
        return LOSES_NOTHING;
    }
    acb_ptr odd = _acb_vec_init(2);
    bool is_even = true;
    bool is_periodic = true;
    for (int sample = 0; sample < SAMPLES && (is_even || is_periodic); sample++) {
        odd_part(f, sample, 0, odd);
        odd_part(f, sample, 1, odd + 1);
        is_even = is_even && acb_is_finite(odd) && acb_contains_zero(odd);
        is_periodic = is_periodic && acb_is_finite(odd) && acb_is_finite(odd + 1) &&
                      acb_overlaps(odd, odd + 1);
    }
    _acb_vec_clear(odd, 2);
    return is_even ? LOSES_NOTHING : is_periodic ? LOSES_PERIODIC_PART : LOSES_OTHER_HALF;
}

static bool uses_t(const step *last) {
    bool found = false;
    for (const step *s = last + 1 - last->length; s <= last && !found; s++) {
        found = s->kind == STEP_T;
    }
    return found;
}

/* Looks through sums and constant factors, in the part of f that ends with this step. */
static bool has_periodic_odd_term(const formula *f, step *last) {
    for (; last->kind == STEP_OPERATION; last -= last[-1].length + 1) {
        const operation *op = last->operation;
        step *right = last - 1;
        const bool is_sum = operation_is(op, "+") || operation_is(op, "-");
        const bool is_product = operation_is(op, "*");
        if (operation_is(op, "~") || (is_product && !uses_t(right - right->length))) {
            return has_periodic_odd_term(f, right);
        }
        if (is_sum && has_periodic_odd_term(f, right)) {
            return true;
        }
        if (!is_sum && !((is_product || operation_is(op, "/")) && !uses_t(right))) {
            break;
        }
    }
    formula term = *f;
    term.steps = last + 1 - last->length;
    term.count = last->length;
    return loss_as_a_whole(&term) == LOSES_PERIODIC_PART;
}

mirror_loss mirror_examine(const formula *f) {
    const mirror_loss loss = loss_as_a_whole(f);
    return loss == LOSES_OTHER_HALF && has_periodic_odd_term(f, f->steps + f->count - 1)
               ? LOSES_PERIODIC_PART
               : loss;
}
