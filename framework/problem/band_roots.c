#include "problem/band_roots.h"

#include "maths/polynomial.h"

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

int nb_shared_zeros(const nb_powers *top, const nb_powers *bottom) {
    int count = 0;
    while (count < top->degree && top->rounded[count] == 0 && count < bottom->degree &&
           bottom->rounded[count] == 0) {
        count++;
    }
    return count;
}

int nb_band_roots(const nb_powers *top, const nb_powers *bottom, int far_zeros, nb_real s,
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

/* top' bottom - top bottom' */
static void slope_numerator(nb_polynomial *p, const nb_powers *top, const nb_powers *bottom) {
    const int bottom_degree = bottom != NULL ? bottom->degree : 0;
    nb_polynomial_init(p, top->degree + bottom_degree, nb_powers_bits(top->degree + bottom_degree));
    mpfr_t term;
    mpfr_init2(term, p->bits);
    for (int i = 0; i <= top->degree; i++) {
        for (int k = i == 0 ? 1 : 0; k <= bottom_degree; k++) {
            mpfr_mul_si(term, top->exact[i], i - k, MPFR_RNDN);
            if (bottom != NULL) {
                mpfr_mul(term, term, bottom->exact[k], MPFR_RNDN);
            }
            mpc_add_fr(p->c[i + k - 1], p->c[i + k - 1], term, MPC_RNDNN);
        }
    }
    mpfr_clear(term);
    nb_polynomial_trim(p);
}

int nb_band_stationary_points(const nb_powers *top, const nb_powers *bottom, nb_real *distances) {
    nb_polynomial p;
    slope_numerator(&p, top, bottom);
    mpc_t root;
    mpc_init2(root, p.bits);
    int count = 0;
    bool found = true;
    while (found && p.degree > 0) {
        found = nb_polynomial_take_root(&p, root);
        const nb_real u = mpfr_get_float128(mpc_realref(root), MPFR_RNDN);
        if (u > 0 && u < 2) {
            distances[count++] = 2 * asinq(sqrtq(u) / 2);
        }
    }
    mpc_clear(root);
    nb_polynomial_clear(&p);
    return found ? count : -1;
}
