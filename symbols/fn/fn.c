/* F_n = u^2 + A1 h^2 u + A0 h^4, with u = 2 - 2 cos t */
#include <nasbench/number.h>

static nb_status open_fn(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                         nb_error *error) {
    (void)host;
    nb_real alpha[2];
    if (!nb_parse_numbers(arguments, 2, alpha)) {
        return NB_FAIL(error, NB_BAD_INPUT, "it takes two numbers, A0 and A1, as in fn:3,2");
    }
    instance->bandwidth = 2;
    instance->depends_on_n = true;
    return nb_keep_numbers(alpha, 2, instance, error);
}

static void powers(const void *state, int64_t n, bool about_pi, nb_real *c) {
    const nb_real *alpha = state;
    const nb_real h = 1 / ((nb_real)n + 1);
    const nb_real linear = alpha[1] * h * h;
    const nb_real constant = alpha[0] * h * h * h * h;
    c[0] = about_pi ? 16 + 4 * linear + constant : constant;
    c[1] = about_pi ? -8 - linear : linear;
    c[2] = 1;
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    nb_real c[3];
    powers(state, n, false, c);
    const nb_real u = nb_chord_squared(theta);
    return (u + c[1]) * u + c[0];
}

static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    nb_real c[3];
    powers(state, n, false, c);
    const nb_real column[3] = {6 + 2 * c[1] + c[0], -4 - c[1], 1};
    memcpy(a, column, (size_t)count * sizeof *a);
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_SYMBOL_PLUGIN("fn", NASBENCH_VERSION,
                                   "fl:2 + A1 h^2 fl:1 + A0 h^4, with h = 1/(n+1)"),
        .usage = "fn:A0,A1",
        .example = "3,2",
        .open = open_fn,
        .close = free,
        .value = value,
        .coefficients = coefficients,
        .powers = powers,
    };
    return &symbol.plugin;
}
