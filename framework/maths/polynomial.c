#include "maths/polynomial.h"

#include <complex.h>
#include <math.h>

void nb_polynomial_init(nb_polynomial *p, int degree, mpfr_prec_t bits) {
    p->degree = p->capacity = degree;
    p->bits = bits;
    for (int k = 0; k <= degree; k++) {
        mpc_init2(p->c[k], bits);
        mpc_set_ui(p->c[k], 0, MPC_RNDNN);
    }
}

void nb_polynomial_clear(nb_polynomial *p) {
    for (int k = 0; k <= p->capacity; k++) {
        mpc_clear(p->c[k]);
    }
}

static bool is_zero(const mpc_t z) {
    return mpfr_zero_p(mpc_realref(z)) && mpfr_zero_p(mpc_imagref(z));
}

void nb_polynomial_trim(nb_polynomial *p) {
    while (p->degree > 0 && is_zero(p->c[p->degree])) {
        p->degree--;
    }
}

/* log2 |z|, to within 2 */
static double magnitude(const mpc_t z) {
    double largest = -1e9;
    for (int part = 0; part < 2; part++) {
        mpfr_srcptr x = part == 0 ? mpc_realref(z) : mpc_imagref(z);
        long exponent = 0;
        const double mantissa = mpfr_get_d_2exp(&exponent, x, MPFR_RNDN);
        largest = mantissa != 0 ? fmax(largest, (double)exponent + log2(fabs(mantissa))) : largest;
    }
    return largest;
}

/* The k of the largest |c_k x^k|, and log2 of that term. */
static int dominant_term(const nb_polynomial *p, const mpc_t x, double *size) {
    const double step = magnitude(x);
    int dominant = 0;
    *size = magnitude(p->c[0]);
    for (int k = 1; k <= p->degree; k++) {
        const double term = magnitude(p->c[k]) + k * step;
        if (term > *size) {
            *size = term;
            dominant = k;
        }
    }
    return dominant;
}

/* From the top down to the dominant term and from the bottom up to it, which is stable for a root
 * of any size (composite deflation). */
void nb_polynomial_deflate(nb_polynomial *p, const mpc_t root) {
    double size = 0;
    const int dominant = is_zero(root) ? 0 : dominant_term(p, root, &size);
    mpc_t product;
    mpc_init2(product, p->bits);
    for (int k = p->degree - 1; k > dominant; k--) {
        mpc_mul(product, p->c[k + 1], root, MPC_RNDNN);
        mpc_add(p->c[k], p->c[k], product, MPC_RNDNN);
    }
    for (int k = 0; k < dominant; k++) {
        mpc_neg(p->c[k], p->c[k], MPC_RNDNN);
        if (k > 0) {
            mpc_add(p->c[k], p->c[k], p->c[k - 1], MPC_RNDNN);
        }
        mpc_div(p->c[k], p->c[k], root, MPC_RNDNN);
    }
    for (int k = dominant; k < p->degree; k++) {
        mpc_swap(p->c[k], p->c[k + 1]);
    }
    p->degree--;
    mpc_clear(product);
}

/* p, p' and p''/2 at x */
static void evaluate(const nb_polynomial *p, const mpc_t x, mpc_t *taylor) {
    for (int order = 0; order < 3; order++) {
        mpc_set_ui(taylor[order], 0, MPC_RNDNN);
    }
    for (int k = p->degree; k >= 0; k--) {
        for (int order = 2; order >= 0; order--) {
            mpc_mul(taylor[order], taylor[order], x, MPC_RNDNN);
            mpc_add(taylor[order], taylor[order], order > 0 ? taylor[order - 1] : p->c[k],
                    MPC_RNDNN);
        }
    }
}

/* z / 2^exponent */
static long double complex rounded(mpc_t z, long exponent) {
    mpc_mul_2si(z, z, -exponent, MPC_RNDNN);
    return mpfr_get_ld(mpc_realref(z), MPFR_RNDN) + I * mpfr_get_ld(mpc_imagref(z), MPFR_RNDN);
}

static long double complex laguerre_step(int degree, mpc_t *taylor) {
    const long exponent = (long)magnitude(taylor[0]);
    const long double complex value = rounded(taylor[0], exponent);
    const long double complex g = rounded(taylor[1], exponent) / value;
    const long double complex h = g * g - 2 * rounded(taylor[2], exponent) / value;
    const long double complex root = csqrtl((degree - 1) * (degree * h - g * g));
    return degree / (cabsl(g + root) > cabsl(g - root) ? g + root : g - root);
}

static bool iterate(const nb_polynomial *p, mpc_t x, mpc_t *taylor) {
    double log_radius = INFINITY;
    for (int k = 1; k <= p->degree; k++) {
        log_radius = fmin(log_radius, (magnitude(p->c[0]) - magnitude(p->c[k])) / k);
    }
    const long double radius = exp2l(log_radius);
    for (int iteration = 0; iteration < 4000; iteration++) {
        /* Start near the smallest root, and again elsewhere if the iteration is trapped. */
        if (iteration % 400 == 0) {
            mpc_set_ld_ld(x, radius * cosl(0.9L + iteration), radius * sinl(0.9L + iteration),
                          MPC_RNDNN);
        }
        evaluate(p, x, taylor);
        double size = 0;
        dominant_term(p, x, &size);
        if (magnitude(taylor[0]) < size - (double)p->bits + 16) {
            return true;
        }
        long double complex step = laguerre_step(p->degree, taylor);
        if (!isfinite(cabsl(step))) {
            step = radius;
        }
        /* An uneven step now and then breaks cycles. */
        step *= iteration % 10 == 9 ? 0.3L + 0.1L * (iteration % 7) : 1;
        mpc_set_ld_ld(taylor[0], creall(step), cimagl(step), MPC_RNDNN);
        mpc_sub(x, x, taylor[0], MPC_RNDNN);
    }
    return false;
}

/* 2 c_0 / (-c_1 -+ sqrt(c_1^2 - 4 c_0 c_2)), with the sign that avoids cancellation */
static void solve_quadratic(const nb_polynomial *p, mpc_t x, mpc_t *work) {
    mpc_mul(work[0], p->c[0], p->c[2], MPC_RNDNN);
    mpc_mul_2ui(work[0], work[0], 2, MPC_RNDNN);
    mpc_sqr(work[1], p->c[1], MPC_RNDNN);
    mpc_sub(work[0], work[1], work[0], MPC_RNDNN);
    mpc_sqrt(work[0], work[0], MPC_RNDNN);
    mpc_add(work[1], p->c[1], work[0], MPC_RNDNN);
    mpc_sub(work[2], p->c[1], work[0], MPC_RNDNN);
    mpc_div(x, p->c[0], work[magnitude(work[1]) > magnitude(work[2]) ? 1 : 2], MPC_RNDNN);
    mpc_mul_si(x, x, -2, MPC_RNDNN);
}

bool nb_polynomial_take_root(nb_polynomial *p, mpc_t root) {
    if (p->degree == 1) {
        mpc_div(root, p->c[0], p->c[1], MPC_RNDNN);
        mpc_neg(root, root, MPC_RNDNN);
        p->degree = 0;
        return true;
    }
    mpc_t work[3];
    for (int i = 0; i < 3; i++) {
        mpc_init2(work[i], p->bits);
    }
    bool found = true;
    if (is_zero(p->c[0])) {
        mpc_set_ui(root, 0, MPC_RNDNN);
    } else if (p->degree == 2) {
        solve_quadratic(p, root, work);
    } else {
        found = iterate(p, root, work);
    }
    nb_polynomial_deflate(p, root);
    for (int i = 0; i < 3; i++) {
        mpc_clear(work[i]);
    }
    return found;
}
