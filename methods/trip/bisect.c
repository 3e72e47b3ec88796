/* Tries a piece on each span of shifts, and halves those that fail, so that whatever is not smooth
 * ends up among the few eigenvalues that are left to doubling.
 *
 * A piece must give the same counts as doubling at both its ends. A state that the samples missed,
 * however narrow, only ever adds to the count, so this shows that none was. */
#include "cover.h"
#include "edges.h"
#include "sources.h"

#include <math.h>
#include <stdlib.h>

#define STEEPEST 8      /* ratio of a span's roots, beyond which it is halved in their logarithm */
#define MOST_SCALES 100 /* ratio of its shifts, beyond which a slow fit is not worth trying */
#define LONGEST_STRIDE 256 /* the most that a gap grows at once */
#define STRIDE_MARGIN 1.3  /* over the growth that should just do */
#define NARROW 0.1         /* radius over centre, at which the edge no longer hinders a fit */
#define NARROWEST 1e-16L   /* over its centre; the nodes of a narrower span coincide */
#define OFF_CENTRE 0.0129  /* the exact middle of a band is often an eigenvalue */

enum {
    /* Eigenvalues that are worth a piece, by how it is sampled. */
    FEWEST = 6, /* and two for each row of a period */
    FEWEST_IF_WIDE = 48,
    FEWEST_IF_NOISY = 1000, /* which is wide too, though its counts are quick */
    NOISE_SHOWN = 2,        /* failures */
    FIRST_SPANS = 4,        /* with the one in which double-double finds no modes */
    SPANS_PER_EDGE =
        64 /* in one round; more than this fail by noise, which halving does not mend */
};

typedef struct attempt {
    nb_real edge;
    int sign;
    long double roots[2]; /* fourth roots of the distances from the edge: of the low and high end */
    int64_t counts[2];    /* negative until they are known */
    bool is_noisy;        /* double-double finds no modes there, or no smooth series */
    int failures;         /* of both halves, in a row, of spans that are narrow */
    /* These are set by the trial. */
    bool is_steep, is_rough;
    int fewest;
    piece *piece;
} attempt;

typedef struct round_of_attempts {
    const cover *cover;
    attempt *attempts;
    const nb_real *edges;
    sources sources;
} round_of_attempts;

static span span_of(const attempt *a) {
    return (span){a->edge, a->sign, (a->roots[0] + a->roots[1]) / 2,
                  (a->roots[1] - a->roots[0]) / 2};
}

static bool is_narrow(span s) {
    return fabsl(s.radius) < NARROW * s.centre;
}

static int64_t count_at(const cover *c, nb_real shift, nb_real doubt) {
    return c->host->count_below(c->chain, shift * c->chain->unit, doubt * c->chain->unit);
}

indices indices_near(const cover *c, nb_real low, nb_real high) {
    const nb_real allowed = SHARE_OF_TRIP_STEP * cover_scale(c, low);
    return (indices){count_at(c, low - 1.8 * allowed, allowed / 4),
                     count_at(c, high + 1.8 * allowed, allowed / 4)};
}

static bool holds_enough(const attempt *a) {
    return a->counts[0] >= 0 && a->counts[1] - a->counts[0] >= a->fewest;
}

static bool is_confirmed(const cover *c, const attempt *a) {
    int64_t own[2];
    piece_count_at_ends(a->piece, c->host->simd, own);
    a->piece->offset += a->counts[0] - own[0];
    bool agrees = own[1] - own[0] == a->counts[1] - a->counts[0];
    for (int end = 0; end < 2 && agrees && !a->is_rough; end++) {
        const int64_t j = a->counts[end] + 1 - end;
        long double x = 0;
        piece_solve(a->piece, c->host->simd, j, 1, &x);
        const nb_real shift = shift_at(a->piece->shifts, x);
        agrees = is_among(indices_near(c, shift, shift), j);
    }
    return agrees;
}

static void try_piece(void *context, int64_t index) {
    const round_of_attempts *r = context;
    const cover *c = r->cover;
    attempt *a = &r->attempts[index];
    /* Not from the span, whose centre may swamp the smaller root. */
    const nb_real ends[2] = {shift_at((span){a->edge, a->sign, a->roots[0], 0}, 0),
                             shift_at((span){a->edge, a->sign, a->roots[1], 0}, 0)};
    const nb_real scales[2] = {cover_scale(c, ends[0]), cover_scale(c, ends[1])};
    const nb_real least = fminq(scales[0], scales[1]);
    const nb_real most = fmaxq(scales[0], scales[1]);
    for (int end = 0; end < 2 && ends[0] < ends[1]; end++) {
        if (a->counts[end] < 0) {
            const nb_real room =
                fminq(SHARE_OF_TRIP_STEP * scales[end], fabsq(ends[end] - a->edge));
            a->counts[end] = count_at(c, ends[end], room / 1000);
        }
    }
    const bool is_wide = a->is_noisy || needs_wide(&r->sources, least, most);
    const source *from = is_wide ? &r->sources.wide : &r->sources.quick;
    a->fewest = FEWEST + 2 * c->chain->period;
    a->fewest = a->is_noisy ? FEWEST_IF_NOISY : (is_wide ? FEWEST_IF_WIDE : a->fewest);
    const bool is_worth_fitting =
        holds_enough(a) && from->model != NULL && !(is_wide && most > MOST_SCALES * least);
    if (is_worth_fitting) {
        a->piece =
            piece_fit(from, span_of(a), error_floor(c->extremes[0], c->extremes[1]), &a->is_rough);
    }
    if (a->piece != NULL && !is_confirmed(c, a)) {
        free(a->piece);
        a->piece = NULL;
    }
    a->is_steep = fmaxl(a->roots[0], a->roots[1]) > STEEPEST * fminl(a->roots[0], a->roots[1]) ||
                  (is_wide && most > MOST_SCALES * least);
}

/* How near to an edge anything is fitted. */
static nb_real least_gap(const round_of_attempts *r, nb_real edge, nb_real width) {
    const nb_real periods = (nb_real)periods_across(r->cover->chain);
    const nb_real scale = cover_scale(r->cover, edge);
    if (scale < LEAST_QUICK_SHIFT) {
        return r->sources.wide.model != NULL ? fmaxq(scale, LEAST_WIDE_SHIFT) : LEAST_QUICK_SHIFT;
    }
    return fmaxq(fminq(width, 1) / (periods * periods), SHARE_OF_TRIP_STEP * scale / 4);
}

/* Widens the gap until no mode lingers. Their decay grows as its root. */
static nb_real clear_gap(const source *from, nb_real edge, int sign, nb_real gap, nb_real width) {
    while (gap < width) {
        const census found = from->sampler->survey(from->model, edge + sign * gap, 0);
        if (found.travelling > 0 && found.lingering == 0) {
            break;
        }
        gap *= found.travelling > 0
                   ? fmin(LONGEST_STRIDE, STRIDE_MARGIN / (found.decay * found.decay))
                   : LONGEST_STRIDE;
    }
    return gap;
}

/* From an edge to near the middle between two. */
static void lay_out_half(void *context, int64_t half) {
    static const long double cuts[FIRST_SPANS + 1] = {0, 0, 0.58L, 0.84L, 1};
    const round_of_attempts *r = context;
    const int sign = half % 2 == 0 ? 1 : -1;
    const nb_real edge = r->edges[(half + 1) / 2];
    const nb_real width = (r->edges[half / 2 + 1] - r->edges[half / 2]) * (0.5 - sign * OFF_CENTRE);
    const nb_real scale = cover_scale(r->cover, edge);
    const nb_real least = least_gap(r, edge, width);
    const nb_real clear = needs_wide(&r->sources, scale, scale)
                              ? least
                              : clear_gap(&r->sources.quick, edge, sign, least, width);
    const long double roots[3] = {powl((long double)fminq(least, width), 0.25L),
                                  powl((long double)fminq(clear, width), 0.25L),
                                  powl((long double)width, 0.25L)};
    for (int i = 0; i < FIRST_SPANS; i++) {
        attempt *a = &r->attempts[half * FIRST_SPANS + i];
        *a = (attempt){.edge = edge, .sign = sign, .counts = {-1, -1}, .is_noisy = i == 0};
        for (int end = 0; end < 2; end++) {
            a->roots[sign > 0 ? end : 1 - end] =
                fmaxl(roots[i + end > 0], cuts[i + end] * roots[2]);
        }
    }
}

/* A feature spoils one half of a span, and noise both. From the second round on, halves are pairs.
 * Where many bits then fail too, it was a feature after all. */
static void detect_noise(attempt *a, const attempt *sibling) {
    if (a->is_noisy) {
        a->is_noisy = a->failures == 0;
        a->failures = 0;
    } else {
        const bool have_failed =
            sibling->piece == NULL && holds_enough(sibling) && is_narrow(span_of(a));
        a->failures = have_failed ? a->failures + 1 : 0;
        a->is_noisy =
            a->failures >= NOISE_SHOWN && a->counts[1] - a->counts[0] >= 4L * FEWEST_IF_NOISY;
    }
}

/* Keeps the pieces, and leaves the halves of the rest in `next`. False if memory runs out. */
static bool conclude_round(cover *c, const attempt *tried, size_t *count, attempt *next,
                           size_t room) {
    bool has_memory = true;
    size_t left = 0;
    for (const attempt *a = tried; a < tried + *count; a++) {
        const long double middle =
            a->is_steep ? sqrtl(a->roots[0] * a->roots[1]) : span_of(a).centre;
        const bool is_hopeless = a->is_rough && is_narrow(span_of(a));
        if (a->piece != NULL &&
            !cover_add(c, (segment){a->counts[0] + 1, a->counts[1], .piece = a->piece})) {
            free(a->piece);
            has_memory = false;
        } else if (a->piece == NULL && !is_hopeless && holds_enough(a) && left + 2 <= room &&
                   fabsl(span_of(a).radius) > NARROWEST * middle) {
            for (int moved = 1; moved >= 0; moved--) {
                next[left] = *a;
                detect_noise(&next[left], &tried[(a - tried) ^ 1]);
                next[left].is_rough = false;
                next[left].roots[moved] = middle;
                next[left++].counts[moved] = -1;
            }
        }
    }
    *count = left + 2 <= room ? left : 0;
    return has_memory;
}

/* Well away from the edges, and of moderate size if they allow it. */
static nb_real usual_shift(const nb_real *edges, size_t count) {
    const nb_real *pair = edges + (count < 2 ? 0 : count / 2 - 1);
    const bool is_first = count < 2 || fabsq(pair[0]) < fabsq(pair[1]);
    const nb_real width = count < 2 ? 1 : fminq(1, pair[1] - pair[0]);
    return is_first ? pair[0] + width / NB_PI : pair[1] - width / NB_PI;
}

nb_status cover_with_pieces(cover *c, nb_error *error) {
    size_t edge_count = 0;
    nb_real *edges = find_edges(c->chain, c->extremes, &edge_count);
    const size_t room = SPANS_PER_EDGE * (edge_count + 1);
    attempt *storage = calloc(2 * room, sizeof *storage);
    round_of_attempts r = {c, storage, .edges = edges};
    const nb_real usual = edges != NULL ? usual_shift(edges, edge_count) : 0;
    bool has_memory = edges != NULL && storage != NULL &&
                      sources_open(&r.sources, c->chain, usual, cover_scale(c, usual));
    size_t count = has_memory ? 2 * (edge_count - 1) : 0;
    c->host->parallel(c->host, (int64_t)count, lay_out_half, &r);
    for (count *= FIRST_SPANS; has_memory && count > 0;) {
        attempt *next = r.attempts == storage ? storage + room : storage;
        c->host->parallel(c->host, (int64_t)count, try_piece, &r);
        has_memory = conclude_round(c, r.attempts, &count, next, room);
        r.attempts = next;
    }
    sources_close(&r.sources);
    free(edges);
    free(storage);
    return has_memory ? NB_OK : NB_OUT_OF_MEMORY(error);
}
