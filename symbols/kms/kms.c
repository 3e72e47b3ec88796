/* f = (1+rho)^2/2 (1 - cos t) / (1 - 2 rho cos t + rho^2), which runs from 0 to 1. */
#include "pole.h"

static nb_status open_kms(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                          nb_error *error) {
    (void)host;
    pole p;
    if (!pole_parse(arguments, &p) || p.rho <= 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "RHO must be a number with 0 < RHO < 1");
    }
    snprintf(instance->note, sizeof instance->note,
             "for the entries RHO^|i-j|, as in MATLAB's and Julia's KMS, use ar1:RHO");
    return pole_keep(p, instance, error);
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    (void)n;
    const pole *p = state;
    const nb_real u = nb_chord_squared(theta);
    return (1 + p->rho) * (1 + p->rho) / 4 * u / (p->gap * p->gap + p->rho * u);
}

static void formula(const void *state, int64_t n, const acb_t t, slong bits, acb_t f) {
    (void)n;
    const pole *p = state;
    pole_ratio(p, 0, (1 + p->rho) * (1 + p->rho) / 4, t, bits, f);
}

static nb_box enclose(const void *state, int64_t n, nb_box angles) {
    return nb_enclose_formula(formula, state, n, angles);
}

static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    const pole *p = state;
    for (int64_t k = 0; k < count; k++) {
        a[k] =
            k == 0 ? (1 + p->rho) / 2 : -p->gap * (p->rho + 1) / 4 * powq(p->rho, (nb_real)(k - 1));
    }
}

/* tan(theta/2) = (1-rho)/(1+rho) sqrt(lambda/(1-lambda)) */
static nb_real inverse(const void *state, int64_t n, nb_real lambda) {
    (void)n;
    const pole *p = state;
    return 2 * atan2q(p->gap * sqrtq(lambda), (1 + p->rho) * sqrtq(1 - lambda));
}

static void degrees(const void *state, int64_t *poles, int64_t *zeros) {
    (void)state;
    *poles = 1;
    *zeros = 1;
}

static void start(const arb_t rho, arb_ptr first) {
    arb_add_ui(first, rho, 1, NB_EXACT_BITS);
    arb_mul_2exp_si(first, first, -1);
    arb_sub_ui(first + 1, first, 1, NB_EXACT_BITS);
    arb_mul(first + 1, first + 1, first, NB_EXACT_BITS);
}

static void expand(const void *state, int64_t n, int64_t count, int parts, nb_real *a,
                   nb_real *phi) {
    (void)n;
    pole_expand(state, start, count, parts, a, phi);
}

static const void *extension(const char *name) {
    static const nb_rational rational = {sizeof rational, degrees, expand};
    return strcmp(name, NB_RATIONAL) == 0 ? &rational : NULL;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_EXTENDED_SYMBOL(extension, "kms", NASBENCH_VERSION,
                                     "the paper's Kac-Murdock-Szego symbol, 0 < RHO < 1; for "
                                     "MATLAB's and Julia's KMS, see ar1"),
        .usage = "kms:RHO",
        .example = "0.5",
        .open = open_kms,
        .close = free,
        .value = value,
        .coefficients = coefficients,
        .inverse = inverse,
        .phase = pole_phase,
        .enclose = enclose,
    };
    return &symbol.plugin;
}
