/* With L the lower triangular Toeplitz matrix of a rational symbol's denominator, L T L^T is a
 * band, which repeats after its first rows. So (L F L^T, L G L^T) is a chain with the same
 * eigenvalues. */
#include "common/floats.h" /* first, for MPFR */

#include "problem/chain.h"

#include "base/array.h"
#include "problem/precise.h"

#include <nasbench/ball.h>

#include <flint/ulong_extras.h>
#include <math.h>

enum {
    LARGEST_CORNER = 300,
    BELOW_ANY_DOUBLE = 1100 /* bits */
};

typedef struct extent {
    int64_t period, poles;
    int64_t band; /* in entries, without the denominator; negative if there is none */
    int64_t reach, corners[2];
} extent;

static extent extent_of(const nb_open_symbol *symbol) {
    if (symbol == NULL) {
        return (extent){.period = 1};
    }
    const nb_pattern *p = &symbol->pattern;
    extent e = {p->period, 0, symbol->instance.bandwidth, p->reach, {p->corners[0], p->corners[1]}};
    e.band = (p->kinds & NB_IRREGULAR) != 0 ? NB_DENSE : e.band;
    if (nb_is_rational(symbol)) {
        symbol->rational.degrees(symbol->instance.state, &e.poles, &e.band);
        e.reach = e.band;
    }
    return e;
}

static int64_t round_up(int64_t value, int64_t step) {
    return (value + step - 1) / step * step;
}

nb_chain nb_chain_layout(const nb_open_symbol *f, const nb_open_symbol *g, int64_t n) {
    const extent e[2] = {extent_of(f), extent_of(g)};
    const int64_t poles = e[0].poles + e[1].poles;
    const int64_t period =
        e[0].period / (int64_t)n_gcd((ulong)e[0].period, (ulong)e[1].period) * e[1].period;
    int64_t width = period;
    int64_t corners[2] = {0, 0};
    for (int which = 0; which < 2; which++) {
        const int64_t widening = poles - e[which].poles;
        width = nb_max(width, round_up(e[which].reach * e[which].period, period) +
                                  round_up(widening, period));
        corners[0] = nb_max(corners[0], e[which].corners[0] +
                                            (poles > 0 ? poles + e[which].band + widening : 0));
        corners[1] = nb_max(corners[1], e[which].corners[1]);
    }
    nb_chain chain = {.size = sizeof chain, .n = n};
    if (e[0].band < 0 || e[1].band < 0 || width > NB_WIDEST_NODE ||
        nb_max(corners[0], corners[1]) > LARGEST_CORNER) {
        return chain;
    }
    chain.period = (int)period;
    chain.width = (int)width;
    chain.head = (int)round_up(corners[0], period);
    chain.nodes = nb_max(0, (n - chain.head - corners[1]) / width);
    chain.order = (int)(n - nb_max(0, chain.nodes - 2) * width);
    return chain;
}

/* M = L M L^T */
static void filter(acb_mat_t model, const arb_poly_t denominator, slong bits) {
    const slong poles = arb_poly_degree(denominator);
    const slong order = acb_mat_nrows(model);
    for (int side = 0; side < 2 && poles > 0; side++) {
        for (slong row = order - 1; row > 0; row--) {
            for (slong column = 0; column < (side == 0 ? order : row + 1); column++) {
                for (slong lag = 1; lag <= nb_min(poles, row); lag++) {
                    acb_addmul_arb(acb_mat_entry(model, row, column),
                                   acb_mat_entry(model, row - lag, column),
                                   denominator->coeffs + lag, bits);
                }
            }
        }
        if (side == 0) {
            acb_mat_conjugate_transpose(model, model);
        }
    }
    for (slong row = 0; row < order; row++) {
        arb_zero(acb_imagref(acb_mat_entry(model, row, row)));
        for (slong column = 0; column < row; column++) {
            acb_conj(acb_mat_entry(model, column, row), acb_mat_entry(model, row, column));
        }
    }
}

/* What the denominator cancels is left as rounding. */
static void clear_beyond(acb_mat_t model, slong head, slong band) {
    for (slong row = head; row < acb_mat_nrows(model); row++) {
        for (slong column = 0; column < row - band; column++) {
            acb_zero(acb_mat_entry(model, row, column));
            acb_zero(acb_mat_entry(model, column, row));
        }
    }
}

/* Brings the entries below 1, and rounds a copy. Returns the exponent that it took out. */
static slong scale(nb_host_chain *chain, int which, nb_complex *rounded) {
    acb_ptr entries = chain->models[which]->entries;
    const slong order = chain->visible.order;
    mag_t largest;
    mag_init(largest);
    acb_mat_bound_inf_norm(largest, chain->models[which]);
    const slong exponent = mag_is_zero(largest) ? 0 : fmpz_get_si(MAG_EXPREF(largest));
    chain->norms[which] = mag_is_zero(largest) ? 0 : NB_NORM_OF_CHAIN;
    mag_clear(largest);
    for (slong at = 0; at < order * order; at++) {
        acb_mul_2exp_si(entries + at, entries + at, -exponent);
        arf_t radius;
        arf_init(radius);
        acb_get_rad_ubound_arf(radius, entries + at, MAG_BITS);
        chain->errors[which] =
            fmaxq(chain->errors[which], nb_arf_get(radius) * (nb_real)(6 * order));
        arf_clear(radius);
        acb_get_mid(entries + at, entries + at);
        rounded[at] = (nb_complex){nb_ball_middle(acb_realref(entries + at)),
                                   nb_ball_middle(acb_imagref(entries + at))};
        chain->is_real = chain->is_real && rounded[at].im == 0;
    }
    return exponent;
}

static nb_status fill(nb_host_chain *chain, arb_ptr phi, nb_complex *rounded, nb_error *error) {
    nb_chain *visible = &chain->visible;
    const extent e[2] = {extent_of(chain->symbols[0]), extent_of(chain->symbols[1])};
    /* A zero of the symbol has an order of at most twice the width. */
    const slong smallest = (slong)(2 * visible->width * log2((double)visible->n + 1)) + 200;
    chain->deepest = nb_min(3000, nb_max(BELOW_ANY_DOUBLE, smallest));
    const int parts = (int)nb_min(NB_MAX_PARTS, (chain->deepest + 2 * smallest) / 112 + 2);
    for (int which = 0; which < 2; which++) {
        NB_TRY(nb_precise_model(chain->symbols[which], visible, parts, chain->models[which],
                                phi + which * e[0].poles, error));
    }
    arb_poly_t factor;
    arb_poly_init(factor);
    arb_poly_one(chain->filter);
    for (int which = 0; which < 2; which++) {
        arb_poly_one(factor);
        for (slong k = 0; k < e[which].poles; k++) {
            arb_poly_set_coeff_arb(factor, k + 1, phi + which * e[0].poles + k);
        }
        arb_poly_mul(chain->filter, chain->filter, factor, 112L * parts);
    }
    arb_poly_clear(factor);
    slong exponents[2];
    const slong area = (slong)visible->order * visible->order;
    for (int which = 0; which < 2; which++) {
        if (chain->filter->length > 1 && !nb_balls_fit(2 * (double)area, 112L * parts)) {
            return NB_OUT_OF_MEMORY(error);
        }
        filter(chain->models[which], chain->filter, 112L * parts);
        if (e[which].poles > 0) {
            clear_beyond(chain->models[which], visible->head, e[which].band + e[1 - which].poles);
        }
        exponents[which] = scale(chain, which, rounded + which * area);
    }
    for (slong at = 0; at < 2 * area; at++) {
        chain->narrowed[2 * at] = nb_dd_of(rounded[at].re);
        chain->narrowed[2 * at + 1] = nb_dd_of(rounded[at].im);
    }
    visible->unit = ldexpq(1, (int)(exponents[0] - exponents[1]));
    chain->unit_of_g = ldexpq(1, (int)exponents[1]);
    visible->g = rounded + area;
    return NB_OK;
}

static void split_entry(const nb_chain *chain, nb_matrix which, int row, int column, int count,
                        nb_complex *parts) {
    nb_ball_tidy_after_thread();
    acb_ptr rest = _acb_vec_init(2);
    acb_set(rest, acb_mat_entry(((const nb_host_chain *)chain)->models[which], row, column));
    for (int i = 0; i < count; i++) {
        parts[i] = float_get(rest);
        float_set(rest + 1, parts[i]);
        float_sub(rest, rest, rest + 1, 112L * NB_MAX_PARTS);
    }
    _acb_vec_clear(rest, 2);
}

nb_status nb_chain_build(const nb_open_symbol *f, const nb_open_symbol *g, int64_t n,
                         nb_host_chain **chain, nb_error *error) {
    nb_ball_tidy_after_thread();
    const nb_chain layout = nb_chain_layout(f, g, n);
    const slong order = layout.order;
    nb_host_chain *made = *chain =
        nb_balls_fit(4 * (double)(order * order), 0) ? calloc(1, sizeof *made) : NULL;
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    *made = (nb_host_chain){.visible = layout, .symbols = {f, g}, .is_real = true};
    made->visible.entry = split_entry;
    arb_poly_init(made->filter);
    acb_mat_init(made->models[0], order, order);
    acb_mat_init(made->models[1], order, order);
    nb_complex *rounded = calloc((size_t)(2 * order * order) + 1, sizeof *rounded);
    made->visible.f = rounded;
    made->narrowed = calloc((size_t)(4 * order * order) + 1, sizeof *made->narrowed);
    arb_ptr phi = _arb_vec_init(2L * NB_WIDEST_NODE);
    const nb_status status = rounded != NULL && made->narrowed != NULL
                                 ? fill(made, phi, rounded, error)
                                 : NB_OUT_OF_MEMORY(error);
    _arb_vec_clear(phi, 2L * NB_WIDEST_NODE);
    return status;
}

void nb_chain_free(nb_host_chain *chain) {
    while (chain != NULL) {
        nb_host_chain *next = chain->next;
        arb_poly_clear(chain->filter);
        acb_mat_clear(chain->models[0]);
        acb_mat_clear(chain->models[1]);
        free((void *)chain->visible.f);
        free(chain->narrowed);
        free(chain);
        chain = next;
    }
}
