/* Fractional Gaussian noise of unit variance: with p = 2H + 1,
 *
 *     f = sin(pi H) Gamma(p) 4 sin^2(t/2) sum_j |t + 2 pi j|^-p.
 *
 * All but the terms j = 0 and -1 make a series in u = (t - pi)^2, of radius 9 pi^2. */
#include <nasbench/ball.h>

#include <arb_poly.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>

enum {
    TERMS = 72,
    BITS = 448,
    BITS_OF_QUAD = 113,
    LOG_OF_FIRST_SUMMED = 3, /* lag, to base 2 */
    LAG_TERMS = BITS_OF_QUAD / (2 * LOG_OF_FIRST_SUMMED) + 1
};

/* It is expanded when it is first needed, which takes far longer than solving a small matrix. */
typedef struct series {
    arb_poly_t terms;
    atomic_bool is_expanded;
    pthread_mutex_t lock;
} series;

typedef struct noise {
    nb_real twice_h;
    acb_t minus_p;
    arb_t factor;
    series room, *rest; /* through the pointer, a constant state can be filled in */
} noise;

/* c_m = 2 C(p + 2m - 1, 2m) (2 pi)^-(p + 2m) zeta(p + 2m, 3/2) */
static void expand_rest(const arb_t p, arb_poly_t rest) {
    arb_ptr v = _arb_vec_init(5);
    arb_ptr two_pi = v;
    arb_ptr scale = v + 1;
    arb_ptr exponent = v + 2;
    arb_ptr shift = v + 3;
    arb_ptr c = v + 4;
    arb_const_pi(two_pi, BITS);
    arb_mul_2exp_si(two_pi, two_pi, 1);
    arb_neg(exponent, p);
    arb_pow(scale, two_pi, exponent, BITS);
    arb_mul_2exp_si(scale, scale, 1);
    arb_set(exponent, p);
    arb_set_d(shift, 1.5);
    for (ulong k = 0; k < 2UL * TERMS; k++) {
        if (k % 2 == 0) {
            arb_hurwitz_zeta(c, exponent, shift, BITS - (slong)k);
            arb_mul(c, c, scale, BITS);
            arb_poly_set_coeff_arb(rest, (slong)k / 2, c);
        }
        arb_mul(scale, scale, exponent, BITS);
        arb_div_ui(scale, scale, k + 1, BITS);
        arb_div(scale, scale, two_pi, BITS);
        arb_add_ui(exponent, exponent, 1, BITS);
    }
    _arb_vec_clear(v, 5);
}

static const arb_poly_struct *rest_of(const noise *own) {
    series *rest = own->rest;
    if (!rest->is_expanded) {
        pthread_mutex_lock(&rest->lock);
        if (!rest->is_expanded) {
            arb_t p;
            arb_init(p);
            arb_neg(p, acb_realref(own->minus_p));
            expand_rest(p, rest->terms);
            arb_clear(p);
        }
        rest->is_expanded = true;
        pthread_mutex_unlock(&rest->lock);
    }
    return rest->terms;
}

static nb_status open_fgn(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                          nb_error *error) {
    (void)host;
    nb_real h = 0;
    if (!nb_parse_numbers(arguments, 1, &h) || h < NB_REAL(1e-6) || h > NB_REAL(0.999999)) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "H must be a number between 0 and 1, and 1e-6 or more from both");
    }
    noise *made = instance->state = calloc(1, sizeof *made);
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    made->rest = &made->room;
    pthread_mutex_init(&made->rest->lock, NULL);
    made->twice_h = 2 * h;
    arb_ptr p = acb_realref(made->minus_p);
    nb_scan_ball(arguments, BITS, p);
    arb_sin_pi(made->factor, p, BITS);
    arb_mul_2exp_si(p, p, 1);
    arb_add_ui(p, p, 1, BITS);
    arb_t gamma;
    arb_init(gamma);
    arb_gamma(gamma, p, BITS);
    arb_mul(made->factor, made->factor, gamma, BITS);
    arb_clear(gamma);
    arb_neg(p, p);
    if (h == 0.5) {
        instance->bandwidth = 0;
    }
    return NB_OK;
}

static void close_fgn(void *state) {
    noise *own = state;
    acb_clear(own->minus_p);
    arb_clear(own->factor);
    arb_poly_clear(own->rest->terms);
    pthread_mutex_destroy(&own->rest->lock);
    free(own);
}

/* For |u| < 32, the terms left out add up to less than twice the last one that is kept. */
static void sum_rest(const noise *own, const acb_t u, slong bits, acb_t sum) {
    const arb_poly_struct *rest = rest_of(own);
    mag_t size;
    mag_t tail;
    mag_init(size);
    mag_init(tail);
    acb_get_mag(size, u);
    arb_poly_evaluate_acb_rectangular(sum, rest, u, bits);
    mag_pow_ui(tail, size, TERMS - 1);
    if (mag_cmp_2exp_si(size, 5) > 0) {
        mag_inf(tail);
    }
    arb_get_mag(size, rest->coeffs + TERMS - 1);
    mag_mul(tail, tail, size);
    mag_mul_2exp_si(tail, tail, 1);
    arb_add_error_mag(acb_realref(sum), tail);
    if (!acb_is_real(u)) {
        arb_add_error_mag(acb_imagref(sum), tail);
    }
    mag_clear(size);
    mag_clear(tail);
}

static void formula(const void *state, int64_t n, const acb_t t, slong bits, acb_t f) {
    (void)n;
    const noise *own = state;
    acb_ptr pi = _acb_vec_init(2);
    acb_ptr term = pi + 1;
    bits = FLINT_MIN(bits, BITS);
    acb_const_pi(pi, bits);
    acb_sub(term, t, pi, bits);
    acb_sqr(term, term, bits);
    sum_rest(own, term, bits, f);
    for (int side = 0; side < 2; side++) {
        acb_mul_si(term, pi, 2L * side, bits);
        (side == 0 ? acb_add : acb_sub)(term, term, t, bits);
        acb_pow_analytic(term, term, own->minus_p, 1, bits);
        acb_add(f, f, term, bits);
    }
    acb_mul_2exp_si(term, t, -1);
    acb_sin(term, term, bits);
    acb_mul_2exp_si(term, term, 1);
    acb_sqr(term, term, bits);
    acb_mul(f, f, term, bits);
    acb_mul_arb(f, f, own->factor, bits);
    _acb_vec_clear(pi, 2);
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    const nb_real twice_h = ((const noise *)state)->twice_h;
    if (theta == 0) {
        return twice_h > 1 ? __builtin_inf() : twice_h == 1;
    }
    return nb_evaluate_formula(formula, state, n, theta);
}

static nb_box enclose(const void *state, int64_t n, nb_box angles) {
    return nb_enclose_formula(formula, state, n, angles);
}

/* a_k = (|k+1|^2H - 2 |k|^2H + |k-1|^2H) / 2, or, without the cancellation, its binomial series. */
static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    const nb_real p = ((const noise *)state)->twice_h;
    nb_real binomials[LAG_TERMS + 1] = {1}; /* C(p, 2m), which fall in size from m = 1 on */
    for (int m = 0; m < LAG_TERMS; m++) {
        binomials[m + 1] =
            binomials[m] * (p - 2 * m) * (p - (2 * m + 1)) / ((2 * m + 1) * (2 * m + 2));
    }
    /* A product of two earlier powers costs far less than a new one. */
    for (int64_t k = 0; k < count; k++) {
        const int64_t factor = k % 2 == 0 ? 2 : k % 3 == 0 ? 3 : k % 5 == 0 ? 5 : k;
        a[k] = factor < k ? a[factor] * a[k / factor] : powq((nb_real)k, p);
    }
    for (int64_t k = 0; k < count; k++) {
        const nb_real lag = (nb_real)k;
        if (k < 1 << LOG_OF_FIRST_SUMMED) {
            a[k] = (powq(lag + 1, p) + powq(fabsq(lag - 1), p)) / 2 - a[k];
            continue;
        }
        const nb_real step = 1 / (lag * lag);
        nb_real sum = 0;
        for (int m = BITS_OF_QUAD / (2 * ilogb((double)k)) + 1; m > 0; m--) {
            sum = (sum + binomials[m]) * step;
        }
        a[k] *= sum;
    }
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_SYMBOL_PLUGIN("fgn", NASBENCH_VERSION,
                                   "fractional Gaussian noise of unit variance, 0 < H < 1"),
        .usage = "fgn:H",
        .example = "0.7",
        .open = open_fgn,
        .close = close_fgn,
        .value = value,
        .coefficients = coefficients,
        .enclose = enclose,
    };
    return &symbol.plugin;
}
