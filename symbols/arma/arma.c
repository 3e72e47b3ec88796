/* The autocovariance of an ARFIMA process: f = |1 - z|^-2d |ma(z)|^2 / |ar(z)|^2 at z = exp(it). */
#include "memory.h"

#include <acb_poly.h>

static void close_arma(void *state) {
    model_clear(state);
    free(state);
}

static nb_status open_arma(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                           nb_error *error) {
    (void)host;
    model *m = calloc(1, sizeof *m);
    if (m == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    const nb_status status = model_parse(arguments, m, error);
    if (status != NB_OK) {
        close_arma(m);
        return status;
    }
    const slong p = arb_poly_degree(m->ar);
    const slong q = arb_poly_degree(m->ma);
    m->first = p > 0 ? pole_of(m->ar->coeffs + 1) : (pole){0, 1};
    m->first.rho = -m->first.rho;
    instance->state = m;
    instance->bandwidth = p == 0 ? q : NB_DENSE;
    instance->phase_is_exact = p <= 1 && q <= 1;
    instance->left_out =
        (instance->phase_is_exact ? 0U : NB_PART_PHASE) | (p == 0 ? 0U : NB_PART_EXPANSIONS);
    if (!acb_is_zero(m->exponent)) {
        instance->bandwidth = NB_DENSE;
        instance->phase_is_exact = false;
        m->span = memory_span(m);
        instance->left_out =
            NB_PART_PHASE | NB_PART_EXPANSIONS | (m->span < 0 ? NB_PART_COEFFICIENTS : 0U);
    }
    return NB_OK;
}

/* Horner's rule would widen a box without end, so the polynomial is first centred on it. */
static void evaluate_centred(const arb_poly_t polynomial, const acb_t z, slong bits, acb_t value) {
    acb_poly_t shifted;
    acb_poly_init(shifted);
    acb_poly_set_arb_poly(shifted, polynomial);
    acb_poly_set_round(shifted, shifted, bits);
    acb_get_mid(value, z);
    acb_poly_taylor_shift(shifted, shifted, value, bits + 2 * polynomial->length);
    acb_sub(value, z, value, bits);
    acb_poly_evaluate_horner(value, shifted, value, bits);
    acb_poly_clear(shifted);
}

/* polynomial(z) polynomial(1/z) */
static void gain(const arb_poly_t polynomial, const acb_t t, acb_srcptr z_and_inverse, slong bits,
                 acb_t product) {
    acb_t factor;
    acb_init(factor);
    acb_one(product);
    for (int side = 0; side < 2 && polynomial->length > 1; side++) {
        if (!acb_is_exact(t)) {
            evaluate_centred(polynomial, z_and_inverse + side, bits, factor);
        } else if (side == 1 && acb_is_real(t)) {
            acb_conj(factor, factor);
        } else {
            arb_poly_evaluate_acb_rectangular(factor, polynomial, z_and_inverse + side, bits);
        }
        acb_mul(product, product, factor, bits);
    }
    if (acb_is_real(t)) {
        arb_zero(acb_imagref(product));
    }
    acb_clear(factor);
}

static void formula(const void *state, int64_t n, const acb_t t, slong bits, acb_t f) {
    (void)n;
    const model *m = state;
    acb_ptr z = _acb_vec_init(3);
    acb_mul_onei(z, t);
    acb_exp_invexp(z, z + 1, z, bits);
    gain(m->ma, t, z, bits, f);
    gain(m->ar, t, z, bits, z + 2);
    acb_div(f, f, z + 2, bits);
    if (!acb_is_zero(m->exponent)) {
        acb_mul_2exp_si(z, t, -1);
        acb_sin(z, z, bits);
        acb_mul_2exp_si(z, z, 1);
        acb_pow_analytic(z, z, m->exponent, 1, bits);
        acb_mul(f, f, z, bits);
    }
    _acb_vec_clear(z, 3);
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    return nb_evaluate_formula(formula, state, n, theta);
}

static nb_box enclose(const void *state, int64_t n, nb_box angles) {
    return nb_enclose_formula(formula, state, n, angles);
}

static void expansions(const void *state, int64_t n, int64_t count, int parts, nb_real *a) {
    (void)n;
    model_autocovariances(state, count, parts, a);
}

static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    if (acb_is_zero(((const model *)state)->exponent)) {
        expansions(state, n, count, 1, a);
    } else {
        memory_autocovariances(state, count, a);
    }
}

static void degrees(const void *state, int64_t *poles, int64_t *zeros) {
    const model *m = state;
    *poles = arb_poly_degree(m->ar);
    *zeros = acb_is_zero(m->exponent) ? arb_poly_degree(m->ma) : NB_DENSE;
}

static void expand(const void *state, int64_t n, int64_t count, int parts, nb_real *a,
                   nb_real *phi) {
    const model *m = state;
    expansions(state, n, count, parts, a);
    for (slong k = 1; k < m->ar->length; k++) {
        nb_ball_expand(m->ar->coeffs + k, parts, phi + (k - 1) * parts);
    }
}

static const void *extension(const char *name) {
    static const nb_rational rational = {sizeof rational, degrees, expand};
    return strcmp(name, NB_RATIONAL) == 0 ? &rational : NULL;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_EXTENDED_SYMBOL(extension, "arma", NASBENCH_VERSION,
                                     "the autocovariance of an ARMA process with unit innovations; "
                                     "with :d=D, of an ARFIMA process"),
        .usage = "arma:ar=A,...:ma=M,...",
        .example = "ar=0.5,0.2:ma=0.3",
        .open = open_arma,
        .close = close_arma,
        .value = value,
        .coefficients = coefficients,
        .phase = pole_phase,
        .enclose = enclose,
        .expansions = expansions,
    };
    return &symbol.plugin;
}
