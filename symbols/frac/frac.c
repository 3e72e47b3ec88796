/* f = (2 - 2 cos t)^(alpha/2): the fractional centred difference. */
#include <nasbench/ball.h>

typedef struct order {
    nb_real alpha;
    nb_real above_limit; /* alpha + 1, from all the digits that were given */
} order;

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
    arb_t sum;
    arb_init(sum);
    nb_scan_ball(arguments, 2L * NB_BALL_BITS, sum);
    arb_add_ui(sum, sum, 1, NB_BALL_BITS);
    const nb_real numbers[2] = {alpha, nb_ball_middle(sum)};
    arb_clear(sum);
    instance->bandwidth = is_even(alpha) ? (int64_t)(alpha / 2) : NB_DENSE;
    return nb_keep_numbers(numbers, 2, instance, error);
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    (void)n;
    return powq(2 * sinq(theta / 2), ((const order *)state)->alpha);
}

static void formula(const void *state, int64_t n, const acb_t t, slong bits, acb_t f) {
    (void)n;
    acb_t alpha;
    acb_init(alpha);
    nb_ball_set(acb_realref(alpha), ((const order *)state)->alpha, 0);
    acb_mul_2exp_si(f, t, -1);
    acb_sin(f, f, bits);
    acb_mul_2exp_si(f, f, 1);
    acb_pow_analytic(f, f, alpha, 1, bits);
    acb_clear(alpha);
}

static nb_box enclose(const void *state, int64_t n, nb_box angles) {
    return nb_enclose_formula(formula, state, n, angles);
}

/* a_0 = Gamma(alpha+1) / Gamma(alpha/2+1)^2, a_(k+1) = a_k (k - alpha/2) / (k + alpha/2 + 1) */
static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    const order *given = state;
    const nb_real alpha = given->alpha;
    nb_real next = tgammaq(given->above_limit) / (tgammaq(alpha / 2 + 1) * tgammaq(alpha / 2 + 1));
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
        .enclose = enclose,
    };
    return &symbol.plugin;
}
