/* The first column as a formula in the lag. */
#include "formula.h"

#include <nasbench/extensions.h>

enum {
    ENTRIES_AT_ONCE = 256,
    GOOD_BITS = 116
};

typedef struct lag_formula {
    formula f;
    const nb_host *host;
} lag_formula;

static void evaluate_at(const formula *f, int64_t n, int64_t lag, slong bits, acb_t value) {
    acb_t k;
    acb_init(k);
    acb_set_si(k, lag);
    formula_evaluate(f, n, k, bits, value);
    acb_clear(k);
}

/* No precision settles an entry such as sin(pi k), so it is judged against the first two. */
static bool is_negligible(const formula *f, int64_t n, const acb_t value) {
    acb_t other;
    mag_t own;
    mag_t limit;
    acb_init(other);
    mag_init(own);
    mag_init(limit);
    acb_get_mag(own, value);
    for (int lag = 0; lag < 2 && mag_is_zero(limit); lag++) {
        evaluate_at(f, n, lag, NB_BALL_BITS, other);
        acb_get_mag_lower(limit, other);
    }
    mag_mul_2exp_si(limit, limit, -150);
    const bool negligible = mag_cmp(own, limit) < 0 || mag_cmp_2exp_si(own, -3900) < 0;
    acb_clear(other);
    mag_clear(own);
    mag_clear(limit);
    return negligible;
}

static nb_real part_of(const arb_t part) {
    return arb_contains_zero(part) ? 0 : nb_ball_middle(part);
}

/* NaN where the formula has no value. */
static nb_complex entry_at(const formula *f, int64_t n, int64_t lag) {
    nb_ball_tidy_after_thread();
    nb_complex entry = {__builtin_nan(""), 0};
    acb_t value;
    acb_init(value);
    for (slong bits = NB_BALL_BITS; isnanq(entry.re) && bits < (slong)3 * NB_EXACT_BITS;
         bits *= 3) {
        evaluate_at(f, n, lag, FLINT_MIN(bits, NB_EXACT_BITS), value);
        if (acb_is_finite(value) &&
            (acb_rel_accuracy_bits(value) >= GOOD_BITS || is_negligible(f, n, value))) {
            entry = (nb_complex){part_of(acb_realref(value)), part_of(acb_imagref(value))};
        }
    }
    acb_clear(value);
    return entry;
}

static nb_status check_diagonal(const formula *f, nb_error *error) {
    const nb_complex diagonal = entry_at(f, 1000, 0);
    if (!finiteq(diagonal.re)) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "it is not finite at k = 0, the diagonal; give that value apart, as in "
                       "where(k==0,1,FORMULA); sin(pi*x)/(pi*x) is sinc(x)");
    }
    return diagonal.im == 0
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT,
                         "the matrix is not Hermitian: its diagonal, k = 0, is not real");
}

static void close_lag(void *state) {
    formula_free(&((lag_formula *)state)->f);
    free(state);
}

static nb_status open_lag(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                          nb_error *error) {
    lag_formula *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    made->host = host;
    nb_status status = formula_parse_as(IN_LAGS, arguments, &made->f, error);
    /* The host checks the entries too, once it knows n. */
    if (status == NB_OK && !made->f.uses_n) {
        status = check_diagonal(&made->f, error);
    }
    if (status != NB_OK) {
        close_lag(made);
        return status;
    }
    instance->state = made;
    instance->depends_on_n = made->f.uses_n;
    instance->is_only_entries = true;
    return NB_OK;
}

typedef struct column {
    const formula *f;
    int64_t n, count;
    nb_real *a;
} column;

static void fill_stretch(void *context, int64_t stretch) {
    const column *c = context;
    const int64_t first = stretch * ENTRIES_AT_ONCE;
    for (int64_t k = first; k < c->count && k < first + ENTRIES_AT_ONCE; k++) {
        c->a[k] = entry_at(c->f, c->n, k).re;
    }
}

static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    const lag_formula *lags = state;
    column c = {.f = &lags->f, .n = n, .count = count};
    c.a = a;
    lags->host->parallel(lags->host, (count - 1) / ENTRIES_AT_ONCE + 1, fill_stretch, &c);
}

static void describe(const void *state, nb_pattern *pattern) {
    pattern->kinds = formula_is_complex(&((const lag_formula *)state)->f) ? NB_COMPLEX : 0;
}

static void entry(const void *state, int64_t n, int64_t row, int64_t column_index, int parts,
                  nb_complex *expansion) {
    (void)parts;
    expansion[0] = entry_at(&((const lag_formula *)state)->f, n, row - column_index);
}

static const void *extension(const char *name) {
    static const nb_patterned patterned = {sizeof patterned, describe, entry};
    return strcmp(name, NB_PATTERNED) == 0 ? &patterned : NULL;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin =
            NB_EXTENDED_SYMBOL(extension, "lag", NASBENCH_VERSION,
                               "the entries as a formula in the lag k; it may use h, n and i"),
        .usage = "lag:FORMULA",
        .example = "sinc(k/2)+h/(1+k^2)",
        .open = open_lag,
        .close = close_lag,
        .coefficients = coefficients,
    };
    return &symbol.plugin;
}
