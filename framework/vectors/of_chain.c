/* The error of a vector is its residual over the gap, and counts prove the gap. If that is not yet
 * below rounding, the eigenvalue is taken from the diagonal, and what is left is found to as many
 * digits again. */
#include "vectors/of_chain.h"

#include "base/array.h"
#include "base/blas.h"
#include "base/machine.h"
#include "common/accuracy.h"
#include "problem/problem.h"
#include "reference/route.h"
#include "reference/search.h"
#include "vectors/eigenspace.h"

#include <nasbench/ball.h>

#include <math.h>
#include <stdatomic.h>

enum {
    MOST_DEPTH = 32
};

static const double aimed_angle = 1e-16;
static const double rounding = 2e-15;
static const double repeated_within = 1e-55;

/* Some of the set's indices, on a chain that has been shifted `depth` times. */
typedef struct batch {
    const nb_host_chain *chain;
    const int64_t *indices;
    int64_t count;
    int halves, depth;
    nb_real uncertainty;
    nb_real largest_offset; /* that may do, by what an earlier try has shown */
    double *vectors;
    nb_real *values;
} batch;

static nb_status solve_batch(batch b, double *angle, nb_error *error);

static nb_real doubt_of(const batch *b, nb_real value) {
    return 32 * NB_FINEST_TOLERANCE * fabsq(value) + ldexpq(2, -(int)b->chain->deepest);
}

/* The caller clears the first model of *shifted, unless this fails. */
static nb_status shift_chain(const nb_host_chain *chain, nb_real shift, nb_host_chain *shifted,
                             nb_error *error) {
    const slong order = chain->visible.order;
    const slong bits = 2L * NB_EXACT_BITS;
    if (!nb_has_room(2 * (double)(acb_mat_allocated_bytes(chain->models[0]) +
                                  acb_mat_allocated_bytes(chain->models[1])))) {
        return NB_OUT_OF_MEMORY(error);
    }
    *shifted = *chain;
    arb_t factor;
    arb_init(factor);
    nb_ball_tidy_after_thread();
    nb_ball_set(factor, -shift, 0);
    acb_mat_init(shifted->models[0], order, order);
    acb_mat_set(shifted->models[0], chain->models[0]);
    acb_mat_scalar_addmul_arb(shifted->models[0], shifted->models[1], factor, bits);
    acb_mat_get_mid(shifted->models[0], shifted->models[0]);
    shifted->norms[0] += fabsq(shift) * shifted->norms[1];
    shifted->visible.unit = 1;
    arb_clear(factor);
    return NB_OK;
}

static nb_status solve_shifted(batch b, nb_real shift, double *angle, nb_error *error) {
    nb_host_chain shifted;
    NB_TRY(shift_chain(b.chain, shift, &shifted, error));
    b.chain = &shifted;
    const nb_status status = solve_batch(b, angle, error);
    acb_mat_clear(shifted.models[0]);
    return status;
}

/* How many eigenvalues lie below the batch, and how many up to its top, with this margin. */
static nb_status count_around(const batch *b, nb_real margin, int64_t counts[2], nb_error *error) {
    const nb_chain *chain = &b->chain->visible;
    NB_TRY(nb_count_in_chain(chain, b->values[0] - margin, margin / 8, &counts[0], error));
    return nb_count_in_chain(chain, b->values[b->count - 1] + margin, margin / 8, &counts[1],
                             error);
}

/* To the nearest other eigenvalue; or `enough`, if it is no less. */
static nb_status find_gap(const batch *b, const int64_t own[2], nb_real enough, nb_real *gap,
                          nb_error *error) {
    int64_t wide[2] = {0, 0};
    *gap = fmaxq(enough, doubt_of(b, b->values[0]));
    NB_TRY(count_around(b, *gap, wide, error));
    for (int side = 0; side < 2; side++) {
        nb_real next = 0;
        if (wide[side] != own[side]) {
            NB_TRY(nb_chain_isolate(&b->chain->visible, own[side] + side, 1, 0, &next, error));
            *gap = fminq(*gap, fabsq(next - b->values[side * (b->count - 1)]));
        }
    }
    return NB_OK;
}

/* For a batch whose values cannot be told apart. */
static nb_status solve_group(batch b, double *angle, nb_error *error) {
    const nb_real value = b.values[0];
    const nb_real doubt = doubt_of(&b, value);
    const nb_real offset = 4 * (doubt + b.values[b.count - 1] - value);
    nb_real residual = 0;
    nb_real gap = 0;
    NB_TRY(nb_session_check(b.chain->symbols[0]->session, error));
    int64_t own[2] = {0, 0};
    NB_TRY(count_around(&b, doubt, own, error));
    /* At a flat extreme of the symbol, a gap may be as small as n^(-2 width). */
    const nb_chain *chain = &b.chain->visible;
    const bool may_split =
        own[1] - own[0] > 1 && 90 * b.depth < 2 * chain->width * log2((double)chain->n + 1);
    if ((may_split || offset > b.largest_offset) && value != 0 && b.depth < MOST_DEPTH) {
        b.depth++;
        return solve_shifted(b, value, angle, error);
    }
    NB_TRY(nb_find_eigenspace(
        &(nb_eigenspace){b.chain, value - offset, offset, b.count, b.halves, b.vectors}, &residual,
        error));
    if (!finiteq(residual)) {
        return NB_FAIL(error, NB_FAILED, "inverse iteration broke down");
    }
    NB_TRY(find_gap(&b, own, (residual + b.uncertainty) / aimed_angle, &gap, error));
    if (residual > 2 * aimed_angle * gap && residual > b.uncertainty && value != 0 &&
        b.depth++ < MOST_DEPTH) {
        b.largest_offset = offset * aimed_angle * gap / residual;
        return solve_shifted(b, value, angle, error);
    }
    *angle = (double)fminq(1, (residual + b.uncertainty) / fmaxq(gap - 2 * offset, residual));
    return NB_OK;
}

typedef struct groups {
    batch all;
    pthread_mutex_t lock;
    double angle;
    atomic_int status;
    nb_error *error;
} groups;

static bool starts_group(const batch *b, int64_t place) {
    return place == 0 || place == b->count ||
           b->values[place] - b->values[place - 1] > doubt_of(b, b->values[place]);
}

static void solve_group_at(void *context, int64_t place) {
    groups *g = context;
    if (g->status != NB_OK || !starts_group(&g->all, place)) {
        return;
    }
    batch b = g->all;
    b.indices += place;
    b.values += place;
    b.vectors += place * b.chain->visible.n * b.halves;
    b.count = 1;
    while (!starts_group(&g->all, place + b.count)) {
        b.count++;
    }
    double angle = 0;
    nb_error cause;
    const nb_status status = solve_group(b, &angle, &cause);
    pthread_mutex_lock(&g->lock);
    g->angle = fmax(g->angle, angle);
    if (status != NB_OK) {
        g->status = (int)status;
        *g->error = cause;
    }
    pthread_mutex_unlock(&g->lock);
}

static nb_status isolate_all(const batch *b, nb_error *error) {
    for (int64_t first = 0, run = 0; first < b->count; first += run) {
        run = 1;
        while (first + run < b->count && b->indices[first + run] == b->indices[first] + run) {
            run++;
        }
        NB_TRY(nb_chain_isolate(&b->chain->visible, b->indices[first], run, 0, b->values + first,
                                error));
    }
    return NB_OK;
}

static nb_status solve_batch(batch b, double *angle, nb_error *error) {
    b.values = calloc((size_t)b.count, sizeof *b.values);
    if (b.values == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    const nb_status isolated = isolate_all(&b, error);
    groups g = {b, PTHREAD_MUTEX_INITIALIZER, 0, (int)isolated, error};
    nb_parallel_for(b.chain->symbols[0]->session->threads, b.count, solve_group_at, &g);
    free(b.values);
    *angle = g.angle;
    return (nb_status)g.status;
}

nb_status nb_chain_vectors(const nb_problem *problem, int64_t n, nb_vector_set *set,
                           nb_error *error) {
    const nb_chain *chain = NULL;
    NB_TRY(nb_view_chain(problem, n, &chain, error));
    NB_TRY(nb_blas_require(error));
    const nb_host_chain *inside = (const nb_host_chain *)chain;
    const batch all = {.chain = inside,
                       .indices = set->indices,
                       .count = set->count,
                       .halves = nb_doubles_in_entry(nb_view_of(problem)->problem),
                       .largest_offset = INFINITY,
                       .vectors = set->vectors,
                       .uncertainty = set->uncertainty / chain->unit + inside->error_of_entries};
    nb_blas_hold();
    const nb_status status = solve_shifted(all, 0, &set->error, error);
    nb_blas_release();
    set->error += rounding;
    return status;
}

/* The shift has left the tie next to 0, and often at it. */
static nb_status count_tie(const nb_host_chain *shifted, nb_range tie, nb_real margin,
                           bool *is_repeated, nb_error *error) {
    nb_real rest = 0;
    const batch b = {.chain = shifted, .count = 1, .values = &rest};
    int64_t counts[2] = {0, 0};
    margin = fmaxq(margin, doubt_of(&b, 0));
    NB_TRY(count_around(&b, margin, counts, error));
    if (counts[0] == counts[1]) {
        NB_TRY(nb_chain_isolate(&shifted->visible, tie.first, 1, 0, &rest, error));
        NB_TRY(count_around(&b, fmaxq(margin, doubt_of(&b, rest)), counts, error));
    }
    *is_repeated = counts[0] < tie.first && counts[1] >= tie.last;
    return NB_OK;
}

nb_status nb_chain_repeats(const nb_problem *problem, int64_t n, nb_range tie, nb_real value,
                           bool *is_repeated, nb_error *error) {
    const nb_chain *chain = NULL;
    NB_TRY(nb_view_chain(problem, n, &chain, error));
    const nb_real close = value / chain->unit;
    const nb_real shift = fabsq(close - (double)close) < ROUNDING_OF_EXACT ? (double)close : close;
    nb_host_chain shifted;
    NB_TRY(shift_chain((const nb_host_chain *)chain, shift, &shifted, error));
    const nb_status status =
        count_tie(&shifted, tie, repeated_within * fabsq(close), is_repeated, error);
    acb_mat_clear(shifted.models[0]);
    return status;
}

nb_status nb_chain_vectors_cost(const nb_problem *problem, int64_t n,
                                const nb_wanted_vector *wanted, int64_t count, double least_angle,
                                double *seconds, nb_error *error) {
    if (problem->width == 0) {
        return NB_FAIL(error, NB_NOT_APPLICABLE,
                       "the matrix is no narrow band, nor a ratio of such");
    }
    const nb_host_problem *inside = nb_view_of(problem)->problem;
    const nb_chain layout = nb_chain_layout(&inside->f, nb_problem_preconditioner(inside), n);
    const double limit = nb_memory_limit();
    int64_t taken = 0;
    *seconds = 0;
    for (int64_t first = 0, run = 0; first < count; first += run) {
        run = 1;
        if (wanted[first].own_angle < least_angle) {
            continue;
        }
        /* Values that agree in double may be one that is repeated. */
        while (first + run < count &&
               (double)wanted[first + run].value == (double)wanted[first].value) {
            run++;
        }
        taken += run;
        const nb_effort effort = nb_eigenspace_effort(&layout, run, nb_doubles_in_entry(inside));
        if (2 * effort.bytes > limit) {
            return NB_FAIL(error, NB_NOT_APPLICABLE, "it needs about %.3g GB of memory",
                           2 * effort.bytes / 1e9);
        }
        *seconds += effort.seconds / 2;
    }
    *seconds += 1.5 * nb_isolate_cost(problem, n, taken);
    return NB_OK;
}
