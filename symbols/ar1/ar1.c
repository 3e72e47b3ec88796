/* Entries rho^|i-k|: f = (1 - rho^2) / |1 - rho exp(it)|^2. */
#include <nasbench/phase.h>

static nb_status open_ar1(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                          nb_error *error) {
    (void)host;
    nb_real rho = 0;
    if (!nb_parse_numbers(arguments, 1, &rho) || fabsq(rho) >= 1) {
        return NB_FAIL(error, NB_BAD_INPUT, "RHO must be a number with -1 < RHO < 1");
    }
    instance->phase_is_exact = true;
    instance->bandwidth = rho == 0 ? 0 : NB_DENSE;
    return nb_keep_numbers(&rho, 1, instance, error);
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    (void)n;
    const nb_real rho = *(const nb_real *)state;
    return (1 - rho) * (1 + rho) / nb_pole_factor(rho, theta);
}

static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    for (int64_t k = 0; k < count; k++) {
        a[k] = powq(*(const nb_real *)state, (nb_real)k);
    }
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_SYMBOL_PLUGIN("ar1", NASBENCH_VERSION, "entries RHO^|i-j|, -1 < RHO < 1"),
        .usage = "ar1:RHO",
        .example = "0.8",
        .open = open_ar1,
        .close = free,
        .value = value,
        .coefficients = coefficients,
        .phase = nb_phase_of_first_number,
    };
    return &symbol.plugin;
}
