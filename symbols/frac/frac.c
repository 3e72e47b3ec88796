/* f = (2 - 2 cos t)^(alpha/2): the fractional centred difference. */
#include <nasbench/number.h>

static bool is_even(nb_real alpha) {
    return alpha / 2 == floorq(alpha / 2);
}

static nb_status open_frac(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                           nb_error *error) {
    (void)host;
    nb_real alpha = 0;
    if (!nb_parse_numbers(arguments, 1, &alpha) || alpha <= -1 || alpha > 64) {
        return NB_FAIL(error, NB_BAD_INPUT, "ALPHA must be a number with -1 < ALPHA <= 64");
    }
    instance->bandwidth = is_even(alpha) ? (int64_t)(alpha / 2) : NB_DENSE;
    return nb_keep_numbers(&alpha, 1, instance, error);
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    (void)n;
    return powq(2 * sinq(theta / 2), *(const nb_real *)state);
}

/* a_0 = Gamma(alpha+1) / Gamma(alpha/2+1)^2, a_(k+1) = a_k (k - alpha/2) / (k + alpha/2 + 1) */
static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    const nb_real alpha = *(const nb_real *)state;
    nb_real next = tgammaq(alpha + 1) / (tgammaq(alpha / 2 + 1) * tgammaq(alpha / 2 + 1));
    for (int64_t k = 0; k < count; k++) {
        a[k] = is_even(alpha) ? rintq(next) : next;
        next *= ((nb_real)k - alpha / 2) / ((nb_real)k + alpha / 2 + 1);
    }
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_SYMBOL_PLUGIN("frac", NASBENCH_VERSION,
                                   "(2 - 2 cos t)^(ALPHA/2): a fractional Laplacian"),
        .usage = "frac:ALPHA",
        .example = "1.5",
        .open = open_frac,
        .close = free,
        .value = value,
        .coefficients = coefficients,
    };
    return &symbol.plugin;
}
