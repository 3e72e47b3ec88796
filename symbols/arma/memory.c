/* Those of fractional noise, filtered forwards and backwards by ma(B) / ar(B). Each filter starts
 * from rest, so far away that it has forgotten that. */
#include "memory.h"

enum {
    LONGEST_SPAN = 1 << 18
};

slong memory_span(const model *m) {
    const slong p = arb_poly_degree(m->ar);
    arb_poly_t response;
    arb_poly_t rounded;
    arb_poly_init(response);
    arb_poly_init(rounded);
    arb_poly_set_round(rounded, m->ar, m->bits);
    slong span = 4 * p + 16;
    for (bool forgets = p == 0; !forgets && span > 0;) {
        span = 2 * span <= LONGEST_SPAN ? 2 * span : -1;
        arb_poly_fit_length(response, FLINT_MAX(1, span) + p);
        arb_ptr r = response->coeffs + p;
        arb_one(r);
        forgets = true;
        for (slong k = 1; k < span; k++) {
            arb_approx_dot(r + k, NULL, 1, rounded->coeffs + 1, 1, r + k - 1, -1, p, m->bits);
            forgets =
                forgets && (k < span - p || arf_cmpabs_2exp_si(arb_midref(r + k), -m->bits) < 0);
        }
    }
    arb_poly_clear(response);
    arb_poly_clear(rounded);
    return span < 0 ? span : span + arb_poly_degree(m->ma);
}

/* a_0 = Gamma(1 + alpha) / Gamma(1 + alpha/2)^2, a_(k+1) = a_k (k - alpha/2) / (k + 1 + alpha/2) */
static void fractional_noise(const arb_t alpha, slong count, slong bits, arb_ptr a) {
    arb_ptr half = _arb_vec_init(2);
    arb_ptr factor = half + 1;
    arb_mul_2exp_si(half, alpha, -1);
    arb_add_ui(factor, alpha, 1, bits);
    arb_gamma(a, factor, bits);
    arb_add_ui(factor, half, 1, bits);
    arb_rgamma(factor, factor, bits);
    arb_sqr(factor, factor, bits);
    arb_mul(a, a, factor, bits);
    for (slong k = 0; k + 1 < count; k++) {
        arb_sub_si(factor, half, k, bits);
        arb_mul(a + k + 1, a + k, factor, bits);
        arb_add_si(factor, half, k + 1, bits);
        arb_neg(factor, factor);
        arb_div(a + k + 1, a + k + 1, factor, bits);
    }
    _arb_vec_clear(half, 2);
}

static void filter(const model *m, arb_srcptr from, slong length, slong step, arb_ptr to) {
    arb_t moving;
    arb_init(moving);
    for (slong k = 0; k < length; k++) {
        const slong at = step > 0 ? k : length - 1 - k;
        arb_approx_dot(moving, NULL, 0, m->ma->coeffs, 1, from + at, -step,
                       FLINT_MIN(k + 1, m->ma->length), m->bits);
        arb_approx_dot(to + at, moving, 1, m->ar->coeffs + 1, 1, to + at - step, -step,
                       FLINT_MIN(k, m->ar->length - 1), m->bits);
    }
    arb_clear(moving);
}

void memory_autocovariances(const model *m, int64_t count, nb_real *a) {
    nb_ball_tidy_after_thread();
    const slong length = count + 2 * m->span;
    arb_ptr storage = _arb_vec_init(2 * length + 2);
    arb_ptr lags = storage + 1;
    fractional_noise(acb_realref(m->exponent), count + m->span, m->bits, lags + m->span);
    for (slong k = 1; k <= m->span; k++) {
        arb_set(lags + m->span - k, lags + m->span + k);
    }
    filter(m, lags, length, 1, lags + length);
    filter(m, lags + length, length, -1, lags);
    for (slong k = 0; k < count; k++) {
        a[k] = nb_ball_middle(lags + m->span + k);
    }
    _arb_vec_clear(storage, 2 * length + 2);
}
