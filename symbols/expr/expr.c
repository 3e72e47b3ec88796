/* A formula in t on [0, pi], extended evenly. Unless it is a cosine polynomial, the host integrates
 * its coefficients. */
#include "cosines.h"

#include <stdlib.h>

enum {
    VALUE_BITS = 255 /* leaves 113 of 1 - cos(t) at t = 1e-20 */
};

typedef struct expression {
    formula formula;
    int degree;
} expression;

static void close_expr(void *state) {
    formula_free(&((expression *)state)->formula);
    free(state);
}

static nb_status open_expr(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                           nb_error *error) {
    (void)host;
    expression *e = calloc(1, sizeof *e);
    if (e == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    const nb_status status = formula_parse(arguments, &e->formula, error);
    if (status != NB_OK) {
        close_expr(e);
        return status;
    }
    instance->state = e;
    instance->depends_on_n = e->formula.uses_n;
    instance->bandwidth = cosines_degree(&e->formula);
    instance->left_out =
        instance->bandwidth == NB_DENSE ? NB_PART_COEFFICIENTS | NB_PART_POWERS : 0;
    e->degree = (int)instance->bandwidth;
    return NB_OK;
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    mpfr_t t;
    mpfr_t result;
    mpfr_inits2(VALUE_BITS, t, result, NULL);
    mpfr_set_float128(t, theta, MPFR_RNDN);
    formula_evaluate(&((const expression *)state)->formula, n, t, result);
    const nb_real f = mpfr_get_float128(result, MPFR_RNDN);
    mpfr_clears(t, result, NULL);
    return f;
}

static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    const expression *e = state;
    cosines_coefficients(&e->formula, n, e->degree, (int)count, a);
}

static void powers(const void *state, int64_t n, bool about_pi, nb_real *c) {
    const expression *e = state;
    cosines_powers(&e->formula, n, e->degree, about_pi, c);
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_SYMBOL_PLUGIN("expr", NASBENCH_VERSION,
                                   "a formula in t on [0, pi]; it may use h and n"),
        .usage = "expr:FORMULA",
        .example = "(2-2*cos(t))^2+h*cos(t)",
        .open = open_expr,
        .close = close_expr,
        .value = value,
        .coefficients = coefficients,
        .powers = powers,
    };
    return &symbol.plugin;
}
