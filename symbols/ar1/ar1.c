/* Entries rho^|i-k|: f = (1 - rho^2) / |1 - rho exp(it)|^2. */
#include "pole.h"

static nb_status open_ar1(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                          nb_error *error) {
    (void)host;
    pole p;
    if (!pole_parse(arguments, &p)) {
        return NB_FAIL(error, NB_BAD_INPUT, "RHO must be a number with -1 < RHO < 1");
    }
    instance->bandwidth = p.rho == 0 ? 0 : NB_DENSE;
    return pole_keep(p, instance, error);
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    (void)n;
    const pole *p = state;
    return p->gap * (2 - p->gap) / pole_factor(p, theta);
}

static void formula(const void *state, int64_t n, const acb_t t, slong bits, acb_t f) {
    (void)n;
    const pole *p = state;
    pole_ratio(p, p->gap * (2 - p->gap), 0, t, bits, f);
}

static nb_box enclose(const void *state, int64_t n, nb_box angles) {
    return nb_enclose_formula(formula, state, n, angles);
}

static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    /* One product of two powers costs far less than a third, and its rounding does not pile up. */
    const int64_t stride = 16;
    for (int64_t k = 0; k < count; k++) {
        const int64_t rest = k % stride;
        a[k] = k > stride && rest > 0 ? a[k - rest] * a[rest]
                                      : powq(((const pole *)state)->rho, (nb_real)k);
    }
}

static void degrees(const void *state, int64_t *poles, int64_t *zeros) {
    (void)state;
    *poles = 1;
    *zeros = 0;
}

static void start(const arb_t rho, arb_ptr first) {
    arb_one(first);
    arb_set(first + 1, rho);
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
        .plugin = NB_EXTENDED_SYMBOL(
            extension, "ar1", NASBENCH_VERSION,
            "entries RHO^|i-j|, -1 < RHO < 1: the KMS matrix of MATLAB and Julia"),
        .usage = "ar1:RHO",
        .example = "0.8",
        .open = open_ar1,
        .close = free,
        .value = value,
        .coefficients = coefficients,
        .phase = pole_phase,
        .enclose = enclose,
    };
    return &symbol.plugin;
}
