/* f = (2 - 2 cos t)^L */
#include <nasbench/number.h>

enum {
    MAX_POWER = 32
};

static nb_status open_fl(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                         nb_error *error) {
    (void)host;
    nb_real power = 0;
    if (!nb_parse_numbers(arguments, 1, &power) || power < 1 || power > MAX_POWER ||
        power != floorq(power)) {
        return NB_FAIL(error, NB_BAD_INPUT, "L must be a whole number from 1 to %d", MAX_POWER);
    }
    instance->bandwidth = (int64_t)power;
    return nb_keep_numbers(&power, 1, instance, error);
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    (void)n;
    return powq(nb_chord_squared(theta), *(const nb_real *)state);
}

/* a_k = (-1)^k binomial(2L, L-k), exactly */
static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    const int64_t power = (int64_t)(*(const nb_real *)state);
    nb_real binomial = 1;
    for (int64_t k = power; k >= 0; k--) {
        if (k < count) {
            a[k] = k % 2 == 0 ? binomial : -binomial;
        }
        binomial = binomial * (nb_real)(power + k) / (nb_real)(power - k + 1);
    }
}

static nb_real inverse(const void *state, int64_t n, nb_real lambda) {
    (void)n;
    const nb_real power = *(const nb_real *)state;
    return 2 * asinq(fminq(1, powq(lambda, 1 / (2 * power)) / 2));
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_SYMBOL_PLUGIN("fl", NASBENCH_VERSION, "(2 - 2 cos t)^L, for L = 1..32"),
        .usage = "fl:L",
        .example = "2",
        .open = open_fl,
        .close = free,
        .value = value,
        .coefficients = coefficients,
        .inverse = inverse,
    };
    return &symbol.plugin;
}
