/* The autocovariance of x_t = sum ar_i x_(t-i) + e_t + sum ma_i e_(t-i), with unit innovations:
 * f = |1 + sum ma_i z^i|^2 / |1 - sum ar_i z^i|^2 at z = exp(it). */
#include <nasbench/phase.h>

#include <strings.h>

enum {
    MAX_ORDER = 400,
    WINDOW = 1024 /* a ring of the lags k - q .. k + q */
};

typedef struct model {
    nb_real ar[MAX_ORDER], ma[MAX_ORDER];
    size_t p, q;
    nb_real ar_lags[MAX_ORDER + 1]; /* the autocovariances 0..p of the AR part alone */
    nb_real ma_lags[MAX_ORDER + 1];
} model;

static nb_status parse(const char *text, model *m, nb_error *error) {
    for (;; text++) {
        const bool is_ar = strncasecmp(text, "ar=", 3) == 0;
        size_t *count = is_ar ? &m->p : &m->q;
        if ((!is_ar && strncasecmp(text, "ma=", 3) != 0) || *count > 0) {
            return NB_FAIL(error, NB_BAD_INPUT,
                           "give ar=, ma= or both, once each, as in arma:ar=0.5,0.2:ma=0.3");
        }
        text = nb_scan_list(text + 3, MAX_ORDER, is_ar ? m->ar : m->ma, count);
        if (text == NULL || (*text != ':' && *text != '\0')) {
            return NB_FAIL(error, NB_BAD_INPUT, "%s= takes a list of at most %d numbers",
                           is_ar ? "ar" : "ma", MAX_ORDER);
        }
        if (*text == '\0') {
            return NB_OK;
        }
    }
}

/* Levinson's recursion, down to the partial autocorrelations and up again. */
static nb_status find_ar_lags(model *m, nb_error *error) {
    nb_real partial[MAX_ORDER + 1];
    nb_real phi[MAX_ORDER];
    nb_real next[MAX_ORDER];
    memcpy(phi, m->ar, sizeof phi);
    nb_real variance = 1;
    for (size_t order = m->p; order > 0; order--) {
        const nb_real k = partial[order] = phi[order - 1];
        if (!(1 - fabsq(k) > 1e-28)) {
            return NB_FAIL(error, NB_BAD_INPUT,
                           "the AR part is not stationary, so there is no autocovariance");
        }
        variance /= (1 - k) * (1 + k);
        for (size_t i = 0; i + 1 < order; i++) {
            next[i] = (phi[i] + k * phi[order - 2 - i]) / ((1 - k) * (1 + k));
        }
        memcpy(phi, next, (order - 1) * sizeof *phi);
    }
    m->ar_lags[0] = variance;
    for (size_t order = 1; order <= m->p; order++) {
        for (size_t i = 0; i + 1 < order; i++) {
            next[i] = phi[i] - partial[order] * phi[order - 2 - i];
        }
        next[order - 1] = partial[order];
        for (size_t i = 0; i < order; i++) {
            phi[i] = next[i];
            m->ar_lags[order] += phi[i] * m->ar_lags[order - 1 - i];
        }
    }
    return NB_OK;
}

static void find_ma_lags(model *m) {
    for (size_t lag = 0; lag <= m->q; lag++) {
        m->ma_lags[lag] = lag == 0 ? 1 : m->ma[lag - 1];
        for (size_t i = 0; i + lag < m->q; i++) {
            m->ma_lags[lag] += m->ma[i] * m->ma[i + lag];
        }
    }
}

static nb_status open_arma(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                           nb_error *error) {
    (void)host;
    model *m = calloc(1, sizeof *m);
    nb_status status = m != NULL ? parse(arguments, m, error) : NB_OUT_OF_MEMORY(error);
    if (status == NB_OK) {
        status = find_ar_lags(m, error);
    }
    if (status != NB_OK) {
        free(m);
        return status;
    }
    while (m->p > 0 && m->ar[m->p - 1] == 0) {
        m->p--;
    }
    while (m->q > 0 && m->ma[m->q - 1] == 0) {
        m->q--;
    }
    find_ma_lags(m);
    instance->state = m;
    instance->bandwidth = m->p == 0 ? (int64_t)m->q : NB_DENSE;
    instance->phase_is_exact = m->p <= 1 && m->q <= 1;
    instance->left_out = instance->phase_is_exact ? 0 : NB_PART_PHASE;
    return NB_OK;
}

/* |1 + sign sum c_i z^i|^2 */
static nb_real gain(const nb_real *c, size_t count, int sign, nb_complex z) {
    nb_complex sum = {0, 0};
    while (count-- > 0) {
        const nb_real re = sum.re + sign * c[count];
        sum = (nb_complex){re * z.re - sum.im * z.im, re * z.im + sum.im * z.re};
    }
    return (1 + sum.re) * (1 + sum.re) + sum.im * sum.im;
}

static nb_real value(const void *state, int64_t n, nb_real theta) {
    (void)n;
    const model *m = state;
    nb_complex z = {0, 0};
    sincosq(theta, &z.im, &z.re);
    return gain(m->ma, m->q, 1, z) / gain(m->ar, m->p, -1, z);
}

/* The convolution of the two parts' autocovariances. */
static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    const model *m = state;
    const int64_t q = (int64_t)m->q;
    nb_real lags[WINDOW] = {0};
    for (int64_t newest = 0; newest < count + q; newest++) {
        nb_real lag = newest <= (int64_t)m->p ? m->ar_lags[newest] : 0;
        for (int64_t i = 0; newest > (int64_t)m->p && i < (int64_t)m->p; i++) {
            lag += m->ar[i] * lags[(newest - 1 - i) % WINDOW];
        }
        lags[newest % WINDOW] = lag;
        const int64_t k = newest - q;
        if (k >= 0) {
            a[k] = 0;
            for (int64_t shift = -q; shift <= q; shift++) {
                a[k] += m->ma_lags[labs(shift)] * lags[labs(k + shift) % WINDOW];
            }
        }
    }
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_SYMBOL_PLUGIN("arma", NASBENCH_VERSION,
                                   "the autocovariance of an ARMA process with unit innovations"),
        .usage = "arma:ar=A,...:ma=M,...",
        .example = "ar=0.5,0.2:ma=0.3",
        .open = open_arma,
        .close = free,
        .value = value,
        .coefficients = coefficients,
        .phase = nb_phase_of_first_number,
    };
    return &symbol.plugin;
}
