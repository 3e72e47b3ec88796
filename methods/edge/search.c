#include "search.h"

#include "factor.h"
#include "subspace.h"

#include <cblas.h>
#include <string.h>

/* Over the rounding: */
#define LEAST_GAP 1.25        /* that leaves a cut room on both sides */
#define LEAST_LANCZOS_GAP 1e6 /* so wide that Lanczos's residuals need no measuring */
#define LEAST_RESIDUAL 0.2    /* that an iteration in doubles is sure to reach */

/* Over the range of the diagonal: */
#define ROUGH_STEP 0.02 /* from row to row; the diagonal is then a poor model of the matrix */
#define WIDE_END 3e-3   /* the range of its lowest entries; Lanczos then takes hundreds of steps */

#define SHARE_OF_WIDEST 0.125 /* a narrower gap is slow to count at, and to correct beside */

enum {
    PATIENCE = 16,
    MOST_STEPS = 160,
    MOST_PROOFS = 2,
    MOST_SHIFTS = 3,
    WIDEST_FOR_CLUSTER = 128
};

typedef struct search {
    const span *span;
    const aim *aim;
    int wanted, block;
    subspace d;
    bool by_lanczos;
    int shifts; /* that may still be factored */
} search;

typedef struct cut {
    int below;
    double shift;
    double beyond; /* what a count there shows, after rounding */
    double margin; /* up to the next Ritz value; 0 if the cut will not do */
} cut;

static double gap_before(const subspace *d, int below) {
    return below > 0 ? d->values[below] - d->values[below - 1] : INFINITY;
}

/* How far rounding moves this value. In a pencil that grows with the square of its vector's length,
 * which may be far below what G allows. */
static double rounding_at(const subspace *d, int k) {
    const double *x = d->coordinates + (int64_t)k * d->size;
    return pencil_rounding(d->p, d->values[k]) *
           (d->p->has_g ? fmin(1, d->p->least_g * careful_dot(x, x, d->size)) : 1);
}

/* The last digits need the cut to clear the values below it, even if the count is off by rounding.
 */
static bool leaves_gap(const search *s, int below) {
    return s->aim->share > 0 && below > 0 &&
           gap_before(&s->d, below) > LEAST_GAP * rounding_at(&s->d, below);
}

/* Whether the vectors below a cut need no correction for the aim, or can get no better here. */
static bool meets_aim(const search *s, int below, double shift) {
    const subspace *d = &s->d;
    const double rounding = rounding_at(d, below);
    for (int k = 0; k < below; k++) {
        const int last = s->wanted - 1;
        const double allowed = aim_at(s->aim, s->span->origin + d->values[k]) +
                               (k > last ? (d->values[k] - d->values[last]) / 4 : 0);
        const bool is_enough =
            d->norms[k] * d->norms[k] * 4 * below <= allowed * (shift - rounding - d->values[k]) &&
            !(s->aim->has_vectors && k <= last);
        if (!is_enough &&
            d->norms[k] > LEAST_RESIDUAL * sqrt(rounding_at(d, k) * pencil_rounding(d->p, shift))) {
            return false;
        }
    }
    return true;
}

static cut cut_after(const search *s, int below, bool is_last_try) {
    const subspace *d = &s->d;
    const double last = d->values[s->wanted - 1];
    const double goal = pencil_goal(d->p, last);
    const double next = d->values[below];
    const bool has_gap = leaves_gap(s, below);
    const double half_gap = (gap_before(d, below) - (has_gap ? rounding_at(d, below) : 0)) / 2;
    const double margin = below < s->wanted ? fmin(half_gap, goal - (last - next)) : half_gap;
    double kato = 0;
    for (int k = 0; k < below; k++) {
        kato += d->norms[k] * d->norms[k] / (next - margin - d->values[k]);
    }
    /* Where there is a gap, the digits of a double cost only a step. */
    const bool will_do = margin > goal * (s->by_lanczos ? LEAST_LANCZOS_GAP : 0.02) &&
                         d->drifts[below] <= margin / 16 && kato <= goal / 10 &&
                         (!has_gap || is_last_try || meets_aim(s, below, next - margin));
    const double rounding = has_gap ? rounding_at(d, below) : pencil_rounding(d->p, next - margin);
    return (cut){below, next - margin, next - margin - rounding, will_do ? margin : 0};
}

static cut widest_cut(const search *s, int first, double least_gap, bool is_last_try) {
    cut best = {0};
    for (int below = first; below < s->d.block; below++) {
        const cut other = cut_after(s, below, is_last_try);
        best = other.margin > best.margin && gap_before(&s->d, below) >= least_gap ? other : best;
    }
    return best;
}

/* The widest margin makes the cheapest count. A cut among the wanted values has a narrow one, so it
 * is kept for clusters. */
static cut choose_cut(const search *s, bool is_last_try) {
    const subspace *d = &s->d;
    double widest = 0;
    for (int below = s->wanted; below < d->block; below++) {
        widest = leaves_gap(s, below) ? fmax(widest, gap_before(d, below)) : widest;
    }
    if (widest > 0) {
        const double least =
            fmax(LEAST_GAP * rounding_at(d, s->wanted), is_last_try ? 0 : SHARE_OF_WIDEST * widest);
        const cut at_gap = widest_cut(s, s->wanted, least, is_last_try);
        if (at_gap.margin > 0 || !is_last_try) {
            return at_gap;
        }
    }
    const double last = d->values[s->wanted - 1];
    const bool is_cluster = d->values[d->block - 1] - last < 100 * pencil_goal(d->p, last);
    return widest_cut(s, is_cluster || is_last_try ? 0 : s->wanted, 0, is_last_try);
}

/* It takes the basis's last column for scratch, so Lanczos cannot go on after it. */
static nb_status prove(const search *s, cut c, bool *holds, nb_error *error) {
    const subspace *d = &s->d;
    const pencil *p = d->p;
    const form *f = &p->f[d->part];
    const form *g = pencil_g(p, d->part);
    double *next = d->basis + d->most * d->order;
    cblas_dgemv(CblasColMajor, CblasNoTrans, (int)d->order, d->size, 1, d->basis, (int)d->order,
                d->coordinates + (int64_t)c.below * d->size, 1, 0, next, 1);
    claim made = {.most = c.below, .doubt = c.margin * p->least_g / 4};
    for (int64_t j = 0; g == NULL && j < d->order; j++) {
        made.weight += fabs(f->d[j] - c.shift) * next[j] * next[j];
    }
    if (g == NULL || !leaves_gap(s, c.below)) {
        return factor_prove_at_most(p->host, f, c.shift, g, made, holds, error);
    }
    /* A multiple of I outweighs the rounding for every vector, at far less cost than one of G. */
    pool memory = {0};
    form lowered;
    nb_status status = form_combine(1, f, pencil_rounding(p, c.beyond) * p->least_g, NULL, &memory,
                                    &lowered, error);
    if (status == NB_OK) {
        status = factor_prove_at_most(p->host, &lowered, c.beyond, g, made, holds, error);
    }
    pool_drain(&memory);
    return status;
}

/* It cures a stall, but does not find a vector that was missed. */
static bool needs_better_inverse(const search *s) {
    return s->shifts > 0 &&
           cblas_dnrm2(s->d.block, s->d.norms, 1) > pencil_goal(s->d.p, s->d.values[0]);
}

/* It gives up when the residuals stop falling. The diagonal is then a poor model of the matrix, as
 * for a minimum far below the rest of the symbol. */
static nb_status iterate(search *s, cut *proven, nb_error *error) {
    subspace *d = &s->d;
    subspace_step *const take_step = s->by_lanczos ? lanczos_step : davidson_step;
    bool has_hope = true;
    bool holds = false;
    double before = 0;
    for (int steps = 1, proofs = 0, next_proof = 0; has_hope && !holds; steps++) {
        NB_TRY(d->p->host->advance(d->p->host, 0, error));
        NB_TRY(take_step(d, &has_hope, error));
        const double residual = cblas_dnrm2(s->wanted, d->norms, 1);
        if (steps % PATIENCE == 0) {
            has_hope = has_hope && residual < before / 10 && steps < MOST_STEPS;
            before = 0;
        }
        /* Lanczos has converged, and found no gap. */
        has_hope = has_hope && !(s->by_lanczos && cblas_dnrm2(d->block, d->norms, 1) <
                                                      LEAST_RESIDUAL * pencil_rounding(d->p, 0));
        before = fmax(before, residual);
        const cut c = choose_cut(s, !has_hope && !needs_better_inverse(s));
        if (c.margin > 0 && (steps >= next_proof || !has_hope)) {
            NB_TRY(prove(s, c, &holds, error));
            *proven = holds ? c : *proven;
            next_proof = steps + PATIENCE;
            has_hope = has_hope && ++proofs < MOST_PROOFS && c.below >= s->wanted && !s->by_lanczos;
        }
    }
    return NB_OK;
}

bool search_suits_lanczos(const span *s, int count) {
    const form *f = &s->p->f[s->part];
    double variation = 0;
    for (int64_t j = 1; j < f->order; j++) {
        variation += fabs(f->d[j] - f->d[j - 1]);
    }
    const double lowest = f->d[s->rows[0]];
    const double range = f->d[s->rows[f->order - 1]] - lowest;
    const double end = f->d[s->rows[nb_min(f->order / 2, 40 + 2 * count)]] - lowest;
    return !s->p->has_g && variation > ROUGH_STEP * range * (double)f->order &&
           end > WIDE_END * range;
}

static nb_status keep(const search *s, cut proven, span *made, int *found, pool *memory,
                      nb_error *error) {
    const subspace *d = &s->d;
    *found = (int)nb_max(s->wanted, proven.below);
    made->beyond = proven.beyond;
    made->shift = d->core.shift;
    made->is_factored = core_is_factored(&d->core);
    made->count = leaves_gap(s, proven.below) ? proven.below : 0;
    made->values = pool_doubles(memory, *found, 1);
    made->vectors = pool_doubles(memory, d->order, made->count);
    NB_TRY(pool_status(memory, error));
    memcpy(made->values, d->values, (size_t)*found * sizeof(double));
    multiply("NN", d->order, made->count, d->size, 1, d->basis, d->order, d->coordinates, d->size,
             0, made->vectors, d->order);
    return NB_OK;
}

/* Each Davidson iteration goes on from the last, with a better inverse. */
static nb_status search_in_turn(search *s, product *by, cut *proven, pool *scratch,
                                nb_error *error) {
    const span *own = s->span;
    subspace *d = &s->d;
    NB_TRY(product_open(by, &own->p->f[own->part], scratch, error));
    NB_TRY(subspace_open(d, own->p, own->part, s->block, by, scratch, error));
    s->by_lanczos = own->suits_lanczos;
    if (s->by_lanczos) {
        NB_TRY(iterate(s, proven, error));
    }
    if (proven->margin > 0) {
        return NB_OK;
    }
    s->by_lanczos = false;
    NB_TRY(davidson_start(d, own->rows, scratch, error));
    s->shifts = core_can_factor(&d->core) ? MOST_SHIFTS : 0;
    NB_TRY(iterate(s, proven, error));
    while (proven->margin == 0 && needs_better_inverse(s)) {
        s->shifts--;
        double reach =
            fmax(d->values[d->block - 1] - d->values[0], pencil_goal(d->p, d->values[0]));
        for (bool is_definite = false; !is_definite;) {
            NB_TRY(core_factor(&d->core, d->values[0] - reach, &is_definite, error));
            reach *= 4;
        }
        NB_TRY(iterate(s, proven, error));
    }
    return NB_OK;
}

/* Without a proof, it leaves the span and *found as they are. */
static nb_status search_once(search own, span *s, int *found, pool *memory, nb_error *error) {
    product by = {0};
    cut proven = {0};
    pool scratch = {0};
    nb_status status = search_in_turn(&own, &by, &proven, &scratch, error);
    if (status == NB_OK && proven.margin > 0) {
        status = keep(&own, proven, s, found, memory, error);
    }
    core_close(&own.d.core);
    fourier_close(&by.fft);
    pool_drain(&scratch);
    return status;
}

nb_status search_lowest(span *s, const aim *a, int wanted, int *found, pool *memory,
                        nb_error *error) {
    const pencil *p = s->p;
    search own = {.span = s, .aim = a, .wanted = wanted, .block = wanted + 2 + wanted / 8};
    *found = 0;
    NB_TRY(search_once(own, s, found, memory, error));
    if (*found == 0 || s->count >= wanted || isinf(aim_at(a, s->origin + s->values[wanted - 1]))) {
        return NB_OK;
    }
    /* The last digits need a block that holds the whole cluster, if a count shows an end to it. */
    const double fitting = p->host->memory_limit() / (2 * SEARCH_BYTES_AN_ENTRY * (double)p->n);
    const int widest =
        (int)fmin(fitting, (double)nb_min(WIDEST_FOR_CLUSTER, p->f[s->part].order / 5));
    const double past = 4 * pencil_rounding(p, s->values[wanted - 1]);
    bool has_end = false;
    if (own.block < widest) {
        NB_TRY(factor_prove_at_most(
            p->host, &p->f[s->part], s->values[wanted - 1] + past, pencil_g(p, s->part),
            (claim){.most = widest - 1, .doubt = past * p->least_g}, &has_end, error));
    }
    while (has_end && own.block < widest && s->count < wanted) {
        own.block = (int)nb_min(widest, 2 * (int64_t)own.block);
        NB_TRY(search_once(own, s, found, memory, error));
    }
    return NB_OK;
}
