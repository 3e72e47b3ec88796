#include "problem/ring.h"

#include "base/array.h"
#include "base/text.h"
#include "problem/chain.h"
#include "problem/precise.h"

#include <nasbench/ball.h>

#include <math.h>

typedef struct ring {
    nb_open_symbol base;
    bool is_folded;
    /* If the base is real Toeplitz: its entries at the latest n, each in so many parts. */
    pthread_mutex_t lock;
    int64_t n;
    int parts;
    nb_real lags[];
} ring;

const char *nb_without_ring(const char *spec) {
    return spec != NULL && strncmp(spec, NB_RING_OF, strlen(NB_RING_OF)) == 0
               ? spec + strlen(NB_RING_OF)
               : spec;
}

static void read_lag(ring *r, int64_t n, int64_t lag, int parts, nb_complex *expansion) {
    nb_error ignored;
    pthread_mutex_lock(&r->lock);
    if (r->n == 0 || (r->n != n && r->base.instance.depends_on_n)) {
        r->n = nb_precise_lags(&r->base, n, r->parts, r->lags, &ignored) == NB_OK ? n : 0;
    }
    for (int i = 0; i < parts && i < r->parts; i++) {
        expansion[i].re = r->n > 0 ? r->lags[lag * r->parts + i] : NAN;
    }
    pthread_mutex_unlock(&r->lock);
}

/* An entry of the base, in either triangle. If it wraps, the row may be outside the matrix. */
static void read_base(ring *r, int64_t n, int64_t row, int64_t column, int parts,
                      nb_complex *expansion) {
    const nb_open_symbol *base = &r->base;
    const int64_t lag = labs(row - column);
    const int64_t period = base->pattern.period;
    const int64_t first = base->instance.wraps ? (nb_min(row, column) % period + period) % period
                                               : nb_min(row, column);
    if (!nb_is_patterned(base)) {
        read_lag(r, n, lag, parts, expansion);
        return;
    }
    base->patterned.entry(base->instance.state, nb_max(n, first + lag + 1), first + lag, first,
                          parts, expansion);
    for (int i = 0; row < column && i < parts; i++) {
        expansion[i].im = -expansion[i].im;
    }
}

/* A band that is long enough reaches the same entry by several ways around the ring. */
static void sum_turns(ring *r, int64_t n, int64_t row, int64_t column, int parts,
                      nb_complex *expansion) {
    nb_ball_tidy_after_thread();
    arb_ptr sums = _arb_vec_init(3);
    for (; row - column <= r->base.instance.bandwidth; row += n) {
        nb_complex term[NB_MAX_PARTS] = {{0, 0}};
        read_base(r, n, row, column, NB_MAX_PARTS, term);
        for (int at = 0; at < 2 * NB_MAX_PARTS; at++) {
            nb_ball_set(sums + 2, at % 2 == 0 ? term[at / 2].re : term[at / 2].im, 0);
            arb_add(sums + at % 2, sums + at % 2, sums + 2, NB_EXACT_BITS);
        }
    }
    nb_real halves[2][NB_MAX_PARTS];
    nb_ball_expand(sums, parts, halves[0]);
    nb_ball_expand(sums + 1, parts, halves[1]);
    for (int i = 0; i < parts; i++) {
        expansion[i] = (nb_complex){halves[0][i], halves[1][i]};
    }
    _arb_vec_clear(sums, 3);
}

static void entry(const void *state, int64_t n, int64_t row, int64_t column, int parts,
                  nb_complex *expansion) {
    ring *r = (ring *)state;
    const int64_t bandwidth = r->base.instance.bandwidth;
    if (r->is_folded) {
        row = nb_site_at(row, n);
        column = nb_site_at(column, n);
    }
    if (r->base.instance.wraps) {
        /* The first of the rows that the band may reach, which differ by whole turns. */
        row = column - bandwidth + ((row - column + bandwidth) % n + n) % n;
    }
    if (r->base.instance.wraps && row + n - column <= bandwidth) {
        sum_turns(r, n, row, column, parts, expansion);
    } else if (labs(row - column) <= bandwidth ||
               (r->base.pattern.seam > 0 && n - labs(row - column) <= r->base.pattern.seam)) {
        read_base(r, n, row, column, parts, expansion);
    }
}

static void close_ring(void *state) {
    ring *r = state;
    nb_symbol_close(&r->base);
    pthread_mutex_destroy(&r->lock);
    free(r);
}

static bool is_ring(const nb_open_symbol *symbol) {
    return symbol != NULL && (symbol->instance.wraps || symbol->pattern.seam > 0);
}

static bool is_band(const nb_open_symbol *symbol) {
    return symbol->instance.bandwidth != NB_DENSE &&
           (nb_is_patterned(symbol) || symbol->parts.coefficients != NULL);
}

static nb_status require_wrappable(const nb_open_symbol *symbol, nb_error *error) {
    if (!symbol->instance.wraps) {
        return NB_OK;
    }
    if (!is_band(symbol) || symbol->instance.is_rigid) {
        nb_explain(error, "--ring needs a band or blocks that repeat, and this is none");
    } else if ((symbol->pattern.kinds & NB_CORNERS) != 0) {
        nb_explain(error, "--ring cannot join corners that are changed; give a sample of the whole "
                          "ring, with its seam");
    } else {
        return NB_OK;
    }
    return nb_blame(error, NB_BAD_INPUT, symbol->spec);
}

static nb_pattern folded_pattern(const nb_open_symbol *base, int64_t bandwidth) {
    const nb_pattern *p = &base->pattern;
    if ((p->kinds & NB_IRREGULAR) != 0) {
        return (nb_pattern){.kinds = p->kinds, .period = 1, .reach = bandwidth, .residue = -1};
    }
    /* Else the blocks of the way back may not line up with those of the way out. */
    const bool is_aligned = p->period == 1 || p->residue == 0 || base->instance.wraps;
    return (nb_pattern){
        .size = sizeof *p,
        .kinds = p->kinds | NB_BLOCKS | NB_CORNERS,
        .period = 2 * p->period,
        .reach = p->reach + !is_aligned,
        .corners = {nb_max(bandwidth, 2 * nb_max(p->corners[0], p->corners[1])), bandwidth},
        .residue = -1};
}

static nb_status replace(nb_open_symbol *symbol, bool is_folded, nb_error *error) {
    const int64_t lags = nb_is_patterned(symbol) ? 0 : symbol->instance.bandwidth + 1;
    const int parts = lags <= NB_WIDEST_NODE ? NB_MAX_PARTS : 1;
    ring *r = calloc(1, sizeof *r + (size_t)(lags * parts) * sizeof(nb_real));
    char *spec = NULL;
    if (r == NULL ||
        asprintf(&spec, "%s%s", symbol->instance.wraps ? NB_RING_OF : "", symbol->spec) < 0) {
        free(r);
        return NB_OUT_OF_MEMORY(error);
    }
    *r = (ring){*symbol, is_folded, PTHREAD_MUTEX_INITIALIZER, 0, parts};
    const int64_t bandwidth = 2 * nb_max(symbol->instance.bandwidth, symbol->pattern.seam);
    symbol->spec = spec;
    symbol->base = &r->base;
    symbol->parts = (nb_symbol){.plugin = r->base.parts.plugin, .close = close_ring};
    symbol->patterned = (nb_patterned){.size = sizeof(nb_patterned), .entry = entry};
    symbol->instance.state = r;
    symbol->instance.bandwidth = is_folded ? bandwidth : NB_DENSE;
    symbol->pattern =
        is_folded ? folded_pattern(&r->base, bandwidth)
                  : (nb_pattern){.kinds = (symbol->pattern.kinds & NB_COMPLEX) | NB_IRREGULAR,
                                 .period = 1,
                                 .reach = NB_DENSE,
                                 .residue = -1};
    return NB_OK;
}

nb_status nb_close_rings(nb_open_symbol *f, nb_open_symbol *g, bool *is_folded, nb_error *error) {
    nb_open_symbol *const symbols[2] = {f, g};
    *is_folded = (is_ring(f) || is_ring(g)) && is_band(f) && (g == NULL || is_band(g));
    for (int which = 0; which < 2 && symbols[which] != NULL; which++) {
        NB_TRY(require_wrappable(symbols[which], error));
        if (*is_folded || is_ring(symbols[which])) {
            NB_TRY(replace(symbols[which], *is_folded, error));
        }
    }
    return NB_OK;
}
