/* f = (1+rho)^2/2 (1 - cos t) / (1 - 2 rho cos t + rho^2), which runs from 0 to 1. */
#include <nasbench/phase.h>

static nb_status open_kms(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                          nb_error *error) {
    (void)host;
    nb_real rho = 0;
    if (!nb_parse_numbers(arguments, 1, &rho) || rho <= 0 || rho >= 1) {
        return NB_FAIL(error, NB_BAD_INPUT, "RHO must be a number with 0 < RHO < 1");
    }
    instance->phase_is_exact = true;
    return nb_keep_numbers(&rho, 1, instance, error);
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    (void)n;
    const nb_real rho = *(const nb_real *)state;
    const nb_real u = nb_chord_squared(theta);
    return (1 + rho) * (1 + rho) / 4 * u / ((1 - rho) * (1 - rho) + rho * u);
}

static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    const nb_real rho = *(const nb_real *)state;
    for (int64_t k = 0; k < count; k++) {
        a[k] = k == 0 ? (1 + rho) / 2 : (rho - 1) * (rho + 1) / 4 * powq(rho, (nb_real)(k - 1));
    }
}

/* tan(theta/2) = (1-rho)/(1+rho) sqrt(lambda/(1-lambda)) */
static nb_real inverse(const void *state, int64_t n, nb_real lambda) {
    (void)n;
    const nb_real rho = *(const nb_real *)state;
    return 2 * atan2q((1 - rho) * sqrtq(lambda), (1 + rho) * sqrtq(1 - lambda));
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_SYMBOL_PLUGIN("kms", NASBENCH_VERSION,
                                   "Kac-Murdock-Szego simple-loop symbol, 0 < RHO < 1"),
        .usage = "kms:RHO",
        .example = "0.5",
        .open = open_kms,
        .close = free,
        .value = value,
        .coefficients = coefficients,
        .inverse = inverse,
        .phase = nb_phase_of_first_number,
    };
    return &symbol.plugin;
}
