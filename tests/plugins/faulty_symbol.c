/* f = u^2, u = 2 - 2 cos t, with every optional part, and the one fault that FAULT names. */
#include <nasbench/extensions.h>
#include <nasbench/phase.h>

#include <math.h>
#include <signal.h>

static bool has(const char *fault) {
    return strcmp(&FAULT[strlen("symbol_")], fault) == 0;
}

static double slip(const char *fault) {
    return has(fault) ? 1e-15 : 0;
}

static nb_status open_symbol(const nb_host *host, const char *arguments,
                             nb_symbol_instance *instance, nb_error *error) {
    (void)host;
    (void)arguments;
    (void)error;
    if (has("crash")) {
        raise(SIGKILL);
    }
    instance->bandwidth = has("bandwidth") ? 1 : 2;
    instance->left_out = has("bandwidth") ? NB_PART_POWERS : 0;
    instance->phase_is_exact = has("exact");
    if (has("bare") || has("rational")) {
        instance->bandwidth = NB_DENSE;
        instance->left_out = ~(uint32_t)NB_PART_VALUE;
    }
    return NB_OK;
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    (void)state;
    return has("nan") ? NAN : powq(nb_chord_squared(theta), 2) + (n > 100 ? slip("varies") : 0);
}

static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)state;
    (void)n;
    const nb_real column[] = {6, (nb_real)slip("coefficients") - 4, 1};
    memcpy(a, column, (size_t)(has("overrun") && count == 1 ? 2 : count) * sizeof *a);
}

static nb_real inverse(const void *state, int64_t n, nb_real lambda) {
    (void)state;
    (void)n;
    return 2 * asinq(sqrtq(sqrtq(lambda)) / 2) + slip("inverse");
}

static nb_real phase(const void *state, int64_t n, nb_real s) {
    (void)state;
    (void)n;
    return nb_phase_of_root((nb_complex){2 * asinhq(sinq(s / 2)), 0}, s) + slip("phase");
}

static void powers(const void *state, int64_t n, bool about_pi, nb_real *c) {
    (void)state;
    (void)n;
    c[0] = about_pi ? 16 : slip("powers");
    c[1] = about_pi ? -8 : 0;
    c[2] = 1;
}

/* Within 1/2 of the real axis, |f'| is below 100. */
static nb_box enclose(const void *state, int64_t n, nb_box angles) {
    (void)state;
    (void)n;
    __complex128 z = angles.middle.re;
    __imag__ z = has("continuation") ? -angles.middle.im : angles.middle.im;
    const __complex128 f = cpowq(2 * csinq(z / 2), 4);
    const nb_real reach = angles.radius.re + angles.radius.im;
    const nb_real radius = fabsq(angles.middle.im) + reach > 0.5
                               ? INFINITY
                               : (has("enclose") ? 1 : 100) * reach + 1e-31 * cabsq(f);
    return (nb_box){{crealq(f), cimagq(f)}, {radius, radius}};
}

static void expansions(const void *state, int64_t n, int64_t count, int parts, nb_real *a) {
    nb_real column[3];
    coefficients(state, n, 3, column);
    for (int64_t i = 0; i < count * parts; i++) {
        a[i] = i % parts == 0 ? column[i / parts] : slip("expansions");
    }
}

static void degrees(const void *state, int64_t *poles, int64_t *zeros) {
    (void)state;
    *poles = 1;
    *zeros = 1;
}

static void expand(const void *state, int64_t n, int64_t count, int parts, nb_real *a,
                   nb_real *phi) {
    memset(phi, 0, (size_t)parts * sizeof *phi);
    memset(a, 0, (size_t)(count * parts) * sizeof *a);
    expansions(state, n, 3, parts, a);
}

static const void *extension(const char *name) {
    static const nb_rational rational = {sizeof rational, degrees, expand};
    return has("rational") && strcmp(name, NB_RATIONAL) == 0 ? &rational : NULL;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {.plugin = NB_EXTENDED_SYMBOL(extension, "faulty", "1", FAULT),
                                     .open = open_symbol,
                                     .value = value,
                                     .coefficients = coefficients,
                                     .inverse = inverse,
                                     .phase = phase,
                                     .powers = powers,
                                     .enclose = enclose,
                                     .expansions = expansions};
    return &symbol.plugin;
}
