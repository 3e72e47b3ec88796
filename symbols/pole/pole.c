#include "pole.h"

pole pole_of(const arb_t rho) {
    arb_t gap;
    arb_init(gap);
    arb_abs(gap, rho);
    arb_sub_ui(gap, gap, 1, NB_BALL_BITS);
    const pole p = {nb_ball_middle(rho), -nb_ball_middle(gap)};
    arb_clear(gap);
    return p;
}

bool pole_parse(const char *text, pole *p) {
    if (!nb_parse_numbers(text, 1, &p->rho) || fabsq(p->rho) >= 1) {
        return false;
    }
    arb_t rho;
    arb_init(rho);
    nb_scan_ball(text, 2L * NB_BALL_BITS, rho);
    *p = pole_of(rho);
    arb_clear(rho);
    return true;
}

nb_status pole_keep(pole p, nb_symbol_instance *instance, nb_error *error) {
    instance->phase_is_exact = true;
    return nb_keep_numbers((nb_real[]){p.rho, p.gap}, 2, instance, error);
}

nb_real pole_factor(const pole *p, nb_real theta) {
    const nb_real half_chord = p->rho < 0 ? cosq(theta / 2) : sinq(theta / 2);
    return p->gap * p->gap + 4 * fabsq(p->rho) * half_chord * half_chord;
}

/* x = constant + 4 slope x^2 */
static void square_and_shift(acb_t x, nb_real constant, nb_real slope, slong bits) {
    arb_t number;
    arb_init(number);
    acb_sqr(x, x, bits);
    nb_ball_set(number, 4 * slope, 0);
    acb_mul_arb(x, x, number, bits);
    nb_ball_set(number, constant, 0);
    acb_add_arb(x, x, number, bits);
    arb_clear(number);
}

void pole_ratio(const pole *p, nb_real constant, nb_real slope, const acb_t t, slong bits,
                acb_t f) {
    acb_t factor;
    acb_init(factor);
    acb_mul_2exp_si(f, t, -1);
    (p->rho < 0 ? acb_cos : acb_sin)(factor, f, bits);
    acb_sin(f, f, bits);
    square_and_shift(factor, p->gap * p->gap, fabsq(p->rho), bits);
    square_and_shift(f, constant, slope, bits);
    acb_div(f, f, factor, bits);
    acb_clear(factor);
}

nb_real pole_phase(const void *state, int64_t n, nb_real s) {
    (void)n;
    const pole *p = state;
    return 2 * atan2q(p->rho * sinq(s), (p->gap * (2 - p->gap) + pole_factor(p, s)) / 2);
}

void pole_ball(const pole *p, arb_t rho) {
    nb_ball_tidy_after_thread();
    const bool is_small = p->gap > 0.5;
    nb_ball_set(rho, is_small ? p->rho : -p->gap, 0);
    if (!is_small) {
        arb_add_ui(rho, rho, 1, NB_EXACT_BITS);
        arb_mul_si(rho, rho, p->rho < 0 ? -1 : 1, NB_EXACT_BITS);
    }
}

void pole_expand(const pole *p, pole_start *start, int64_t count, int parts, nb_real *a,
                 nb_real *phi) {
    arb_ptr first = _arb_vec_init(3);
    arb_ptr rho = first + 2;
    pole_ball(p, rho);
    start(rho, first);
    nb_ball_expand(first, parts, a);
    for (int64_t k = 1; k < count; k++) {
        nb_ball_expand(first + 1, parts, a + k * parts);
        arb_mul(first + 1, first + 1, rho, NB_EXACT_BITS);
    }
    arb_neg(first + 1, rho);
    nb_ball_expand(first + 1, parts, phi);
    _arb_vec_clear(first, 3);
}
