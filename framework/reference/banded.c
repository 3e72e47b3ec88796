/* Banded eigenvalues by inertia counts in double-double, from LAPACK's as first guesses. */
#include "base/blas.h"
#include "base/parallel.h"
#include "problem/column.h"
#include "reference/bracket.h"

#include <lapacke.h>
#include <math.h>
#include <quadmath.h>
#include <stdatomic.h>
#include <stdlib.h>

#define LAST_BIT 0x1p-104         /* of double-double */
#define ROUNDING_OF_TERM 0x1p-103 /* a product and a sum in it */
#define MISS_OF_GUESS 4e-15       /* LAPACK's usual error; a bracket that misses is widened */
#define FAR_IN_REACHES 1e5        /* of a bracket: no guess misses by so much */

typedef struct queue {
    const nb_matrices *matrices;
    const double *guesses; /* of all n; or null */
    nb_real norm;
    int64_t first, count;
    double relative;
    nb_real *eigenvalues;
    atomic_llong taken;
    atomic_bool lacks_memory;
} queue;

static nb_real norm_of(const nb_matrices *matrices, nb_matrix which) {
    return matrices->bands != NULL
               ? matrices->bands->norms[which]
               : nb_column_norm(which == NB_MATRIX_F ? matrices->f : matrices->g,
                                matrices->bandwidth + 1);
}

/* The symmetric or the skew half, with a_|i-k| +- a_(n-1-i-k). Null if memory runs out. */
static double *half_in_band_storage(const nb_matrices *matrices, const nb_real *column, int part) {
    const int64_t n = matrices->n;
    const int64_t rows = matrices->bandwidth + 1;
    const int64_t size = (n + 1 - part) / 2;
    double *band = calloc((size_t)(rows * nb_max(1, size)), sizeof *band);
    for (int64_t i = 0; band != NULL && i < rows * size; i++) {
        band[i] = i < rows ? (double)column[i] : band[i - rows];
    }
    for (int64_t k = nb_max(0, size - rows); band != NULL && k < size; k++) {
        for (int64_t i = k; i < size; i++) {
            const int64_t mirrored = n - 1 - i - k;
            double *entry = &band[k * rows + i - k];
            *entry += mirrored < rows ? (1 - 2 * part) * (double)column[mirrored] : 0;
            /* The middle entry of a vector is its own mirror image. */
            *entry *= (2 * i == n - 1 ? M_SQRT1_2 : 1) * (2 * k == n - 1 ? M_SQRT1_2 : 1);
        }
    }
    return band;
}

/* Null for the identity, or if memory runs out. */
static double *part_in_band_storage(const nb_matrices *matrices, nb_matrix which, int part) {
    const nb_bands *bands = matrices->bands;
    if (which == NB_MATRIX_G && !nb_is_pencil(matrices)) {
        return NULL;
    }
    if (bands == NULL) {
        return half_in_band_storage(matrices, which == NB_MATRIX_F ? matrices->f : matrices->g,
                                    part);
    }
    const size_t count = (size_t)(bands->size * (bands->bandwidth + 1));
    double *band = malloc(count * sizeof *band);
    for (size_t i = 0; band != NULL && i < count; i++) {
        band[i] = bands->entries[which][i].hi;
    }
    return band;
}

static bool guess_part(const nb_matrices *matrices, int part, lapack_int size, double *guesses) {
    const lapack_int rows = (lapack_int)matrices->bandwidth + 1;
    const lapack_int m = (lapack_int)nb_max(0, nb_min(rows, size) - 1);
    double *f = part_in_band_storage(matrices, NB_MATRIX_F, part);
    double *g = part_in_band_storage(matrices, NB_MATRIX_G, part);
    lapack_int info = -1;
    if (f != NULL && !nb_is_pencil(matrices)) {
        info = LAPACKE_dsbev(LAPACK_COL_MAJOR, 'N', 'L', size, m, f, rows, guesses, NULL, 1);
    } else if (f != NULL && g != NULL) {
        info = LAPACKE_dsbgv(LAPACK_COL_MAJOR, 'N', 'L', size, m, m, f, rows, g, rows, guesses,
                             NULL, 1);
    }
    free(f);
    free(g);
    return info == 0;
}

/* Null if LAPACK fails, as it does when g is singular in double precision. */
static double *guess_with_lapack(const nb_matrices *matrices) {
    const lapack_int n = (lapack_int)matrices->n;
    const lapack_int copies = matrices->bands != NULL ? matrices->bands->copies : 1;
    const lapack_int first = matrices->bands != NULL ? copies * n : (n + 1) / 2;
    double *guesses = malloc((size_t)copies * (size_t)n * sizeof *guesses);
    if (guesses == NULL || !guess_part(matrices, 0, first, guesses) ||
        (first < n && !guess_part(matrices, 1, n - first, guesses + first))) {
        free(guesses);
        return NULL;
    }
    for (size_t j = 0; j < (size_t)n; j++) {
        guesses[j] = guesses[(size_t)copies * j];
    }
    LAPACKE_dlasrt('I', n, guesses);
    return guesses;
}

/* A bracket ends in a secant step. Across a width w, that misses by less than w^2 times the sum of
 * 1 / distance over the other eigenvalues. So one that is far from them needs only its two ends. */
static double width_for_one_step(const queue *jobs, int64_t index, double reach) {
    const int64_t n = jobs->matrices->n;
    const double *guess = &jobs->guesses[index - 1];
    const double gap = fmin(index > 1 ? guess[0] - guess[-1] : INFINITY,
                            index < n ? guess[1] - guess[0] : INFINITY);
    const double width = 3 * reach;
    const bool is_alone =
        !nb_is_pencil(jobs->matrices) && gap > FAR_IN_REACHES * reach &&
        width * width * (double)n < jobs->relative * fabs(*guess) * fmin(gap, (double)jobs->norm);
    return is_alone ? width : 0;
}

static bool take(queue *jobs, nb_bracket *bracket) {
    const int64_t offset = atomic_fetch_add(&jobs->taken, 1);
    if (offset >= jobs->count) {
        return false;
    }
    const int64_t index = jobs->first + offset;
    const nb_real resolution = LAST_BIT * jobs->norm;
    if (jobs->guesses == NULL) {
        *bracket = nb_bracket_start(index, 0, 2 * jobs->norm, resolution);
    } else {
        const double guess = jobs->guesses[index - 1];
        const double reach = MISS_OF_GUESS * ((double)jobs->norm + fabs(guess));
        *bracket = nb_bracket_start(index, guess, reach,
                                    resolution + width_for_one_step(jobs, index, reach));
    }
    return true;
}

/* With lanes to spare, a crowded bracket is cut at several points at once. */
static void propose(const nb_bracket *bracket, int lanes, nb_real *shifts) {
    const bool cut = lanes > 1 && nb_bracket_is_crowded(bracket);
    const nb_real width = bracket->high.shift - bracket->low.shift;
    for (int i = 0; i < lanes; i++) {
        shifts[i] = cut ? bracket->low.shift + width * (i + 1) / (lanes + 1) : bracket->trial;
    }
}

/* A bracket this narrow needs no more counts, though more digits could be had. */
static void relax(nb_bracket *bracket, double relative) {
    if (bracket->has_low && bracket->has_high) {
        bracket->resolution =
            fmaxq(bracket->resolution, relative * fmaxq(bracket->low.shift, -bracket->high.shift));
    }
}

/* Hands the bracket the two counts that enclose its eigenvalue. True when the search is over. */
static bool learn(nb_bracket *bracket, int lanes, const nb_real *shifts, const nb_inertia *counts) {
    const int distinct = shifts[0] == shifts[lanes - 1] ? 1 : lanes;
    int above = 0;
    while (above < distinct && counts[above].below < bracket->index) {
        above++;
    }
    bool over = false;
    for (int i = above > 0 ? above - 1 : 0; i <= above && i < distinct && !over; i++) {
        bracket->trial = shifts[i];
        over = nb_bracket_update(bracket, counts[i]);
    }
    return over;
}

/* A search takes the next eigenvalue as soon as its own is found. */
static void work_through(void *context, int64_t thread) {
    (void)thread;
    queue *jobs = context;
    nb_inertia_work *work = nb_inertia_work_new(jobs->matrices);
    const int lanes = jobs->count < NB_LANES ? NB_LANES / (int)jobs->count : 1;
    nb_bracket brackets[NB_LANES] = {{0}};
    bool busy[NB_LANES] = {false};
    for (bool any = work != NULL; any && !nb_session_is_interrupted(jobs->matrices->session);) {
        nb_real shifts[NB_LANES] = {0};
        nb_inertia counts[NB_LANES];
        any = false;
        for (int at = 0; at + lanes <= NB_LANES; at += lanes) {
            busy[at] = busy[at] || take(jobs, &brackets[at]);
            propose(&brackets[at], lanes, shifts + at);
            any = any || busy[at];
        }
        if (any) {
            nb_count_below(work, shifts, counts);
        }
        for (int at = 0; at + lanes <= NB_LANES; at += lanes) {
            relax(&brackets[at], jobs->relative);
            if (busy[at] && learn(&brackets[at], lanes, shifts + at, counts + at)) {
                jobs->eigenvalues[brackets[at].index - jobs->first] = brackets[at].trial;
                busy[at] = false;
            }
        }
    }
    if (work == NULL) {
        jobs->lacks_memory = true;
    }
    free(work);
}

static nb_status search(const nb_matrices *matrices, int64_t first, int64_t count, double relative,
                        nb_real *eigenvalues, nb_error *error) {
    const bool most =
        count > matrices->n / 8 && 2 * matrices->n * (matrices->bandwidth + 1) < INT32_MAX;
    nb_error ignored;
    double *guesses =
        most && nb_blas_require(&ignored) == NB_OK ? guess_with_lapack(matrices) : NULL;
    queue jobs = {.matrices = matrices,
                  .guesses = guesses,
                  .norm = norm_of(matrices, NB_MATRIX_F),
                  .first = first,
                  .count = count,
                  .relative = relative,
                  .eigenvalues = eigenvalues};
    nb_parallel_for(matrices->threads, count > NB_LANES ? matrices->threads : 1, work_through,
                    &jobs);
    free(guesses);
    NB_TRY(nb_session_check(matrices->session, error));
    if (jobs.lacks_memory) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (int64_t i = 0; i < count; i++) {
        if (!finiteq(eigenvalues[i])) {
            return NB_FAIL(error, NB_FAILED, "the banded eigensolver did not converge");
        }
    }
    nb_sort_reals(eigenvalues, count);
    return NB_OK;
}

/* The backward error of the elimination, over the least eigenvalue of T_n(g). */
static nb_status find_bound(const nb_matrices *matrices, nb_real *bound, nb_error *error) {
    const int64_t entries = matrices->bandwidth + 1;
    const nb_real rounding = ROUNDING_OF_TERM * (nb_real)(entries + 1);
    *bound = rounding * norm_of(matrices, NB_MATRIX_F) + matrices->errors[0];
    if (!nb_is_pencil(matrices)) {
        return NB_OK;
    }
    nb_bands of_g = matrices->bands != NULL ? *matrices->bands : (nb_bands){0};
    of_g.entries[NB_MATRIX_F] = of_g.entries[NB_MATRIX_G];
    of_g.entries[NB_MATRIX_G] = NULL;
    of_g.norms[NB_MATRIX_F] = of_g.norms[NB_MATRIX_G];
    const nb_matrices g_alone = {.session = matrices->session,
                                 .n = matrices->n,
                                 .bandwidth = matrices->bandwidth,
                                 .f = matrices->g,
                                 .bands = matrices->bands != NULL ? &of_g : NULL};
    const nb_real g_noise = rounding * norm_of(matrices, NB_MATRIX_G) + matrices->errors[1];
    nb_real least_g = 0;
    nb_real ends[2] = {0, 0};
    NB_TRY(search(&g_alone, 1, 1, 0, &least_g, error));
    if (least_g < 100 * g_noise) {
        return NB_FAIL(
            error, NB_NOT_APPLICABLE,
            "the preconditioner is singular or indefinite in extended precision at this n");
    }
    for (int end = 0; end < 2; end++) {
        NB_TRY(search(matrices, end == 0 ? 1 : matrices->n, 1, 0, &ends[end], error));
    }
    *bound = (*bound + g_noise * fmaxq(fabsq(ends[0]), fabsq(ends[1]))) / least_g;
    return NB_OK;
}

nb_status nb_solve_banded(const nb_matrices *matrices, int64_t first, int64_t count,
                          double relative, nb_real *eigenvalues, nb_real *bound, nb_error *error) {
    if (bound != NULL) {
        NB_TRY(find_bound(matrices, bound, error));
    }
    return count > 0 ? search(matrices, first, count, relative, eigenvalues, error) : NB_OK;
}
