#include "phase/roots.h"

#include "maths/polynomial.h"
#include "problem/curve.h"

#include <nasbench/number.h>

/* u = 2 - z - 1/z with z = exp(-kappa) gives kappa = 2 asinh(sqrt(-u)/2). Spoils u. */
static nb_complex kappa_of(mpc_t u) {
    /* Near u = 4, use 4 - u and -z, so that rounding u loses nothing. */
    const bool far = mpfr_cmp_ui(mpc_realref(u), 2) > 0;
    if (far) {
        mpc_sub_ui(u, u, 4, MPC_RNDNN);
    } else {
        mpc_neg(u, u, MPC_RNDNN);
    }
    __complex128 z = mpfr_get_float128(mpc_realref(u), MPFR_RNDN);
    __imag__ z = mpfr_get_float128(mpc_imagref(u), MPFR_RNDN);
    z = casinhq(csqrtq(z) / 2);
    return (nb_complex){2 * crealq(z), 2 * cimagq(z) + (far ? NB_PI : 0)};
}

/* p -= (p / bottom)(u) bottom, which makes u a root. At u = 0, what cancels to rounding is zero. */
static void subtract_level(nb_polynomial *p, const nb_powers *bottom, const mpfr_t u) {
    mpfr_t level;
    mpfr_t term;
    mpfr_inits2(p->bits, level, term, NULL);
    mpfr_set_zero(level, 1);
    for (int k = p->degree; k >= 0; k--) {
        mpfr_fma(level, level, u, mpc_realref(p->c[k]), MPFR_RNDN);
    }
    if (bottom != NULL) {
        nb_powers_evaluate(term, bottom, u);
        mpfr_div(level, level, term, MPFR_RNDN);
    }
    for (int k = 0; k <= (bottom != NULL ? bottom->degree : 0); k++) {
        mpfr_ptr c = mpc_realref(p->c[k]);
        mpfr_set(term, level, MPFR_RNDN);
        if (bottom != NULL) {
            mpfr_mul(term, term, bottom->exact[k], MPFR_RNDN);
        }
        mpfr_sub(c, c, term, MPFR_RNDN);
        mpfr_mul_2si(term, term, -108, MPFR_RNDN);
        if (mpfr_zero_p(u) && mpfr_cmpabs(c, term) <= 0) {
            mpfr_set_zero(c, 1);
        }
    }
    mpfr_clears(level, term, NULL);
}

/* The value at u is mostly the value at the end, and no precision would hold what is left. */
static bool is_near_end_value(const nb_powers *top, const nb_powers *bottom, nb_real u) {
    if (bottom == NULL) {
        return true;
    }
    const nb_real end = top->rounded[0] / bottom->rounded[0];
    return finiteq(end) && fabsq(nb_powers_ratio(top, bottom, u) - end) < fabsq(end) / 2;
}

/* The order, in u, of the zero that both have at their end. */
static int shared_zeros(const nb_powers *top, const nb_powers *bottom) {
    int count = 0;
    while (count < top->degree && top->rounded[count] == 0 && count < bottom->degree &&
           bottom->rounded[count] == 0) {
        count++;
    }
    return count;
}

/* The zeros that are shared at the other end are counted there, since rounding would split them. */
static int band_roots(const nb_powers *top, const nb_powers *bottom, int far_zeros, nb_real s,
                      nb_complex *kappa) {
    const int degree =
        bottom != NULL && bottom->degree > top->degree ? bottom->degree : top->degree;
    nb_polynomial p;
    nb_polynomial_init(&p, degree, nb_powers_bits(degree));
    mpc_t root;
    mpc_init2(root, p.bits);
    mpc_set_ui(root, 0, MPC_RNDNN);
    for (int k = 0; k <= top->degree; k++) {
        mpc_set_fr(p.c[k], top->exact[k], MPC_RNDNN);
    }
    const nb_real u = nb_chord_squared(s);
    if (is_near_end_value(top, bottom, u)) {
        subtract_level(&p, bottom, mpc_realref(root));
    }
    mpfr_set_float128(mpc_realref(root), u, MPFR_RNDN);
    subtract_level(&p, bottom, mpc_realref(root));
    nb_polynomial_trim(&p);
    if (p.degree > 0) {
        nb_polynomial_deflate(&p, root);
    }
    int count = 0;
    mpc_set_ui(root, 4, MPC_RNDNN);
    for (; count < far_zeros && p.degree > 0; count++) {
        nb_polynomial_deflate(&p, root);
        kappa[count] = (nb_complex){0, NB_PI};
    }
    bool found = true;
    while (found && p.degree > 0) {
        found = nb_polynomial_take_root(&p, root);
        kappa[count++] = kappa_of(root);
    }
    mpc_clear(root);
    nb_polynomial_clear(&p);
    return found ? count : -1;
}

int nb_curve_roots(const nb_curve *curve, nb_real s, nb_complex *kappa) {
    const nb_host_curve *inside = nb_curve_inside(curve);
    const bool end = inside->orientation.reflect;
    if (!curve->has_roots) {
        return -1;
    }
    const nb_powers *top = inside->top->ends;
    if (inside->bottom == NULL) {
        return band_roots(&top[end], NULL, 0, s, kappa);
    }
    const nb_powers *bottom = inside->bottom->ends;
    return band_roots(&top[end], &bottom[end], shared_zeros(&top[!end], &bottom[!end]), s, kappa);
}
