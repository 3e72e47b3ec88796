/* Takes a spectrum from the shelf or the cache, or solves for it. */
#include "reference/reference.h"

#include "base/clock.h"
#include "problem/branch.h"
#include "problem/column.h"
#include "problem/problem.h"
#include "reference/cache.h"
#include "reference/route.h"
#include "reference/search.h"

#include <inttypes.h>
#include <quadmath.h>
#include <stdlib.h>

#define NORM_TOLERANCE 1e-6 /* a bound needs few digits of the norm */

/* Part of every key. Change it whenever a solver's results may change. */
#define SOLVER_VERSION "reference 3"

enum {
    LEAST_CACHED_ORDER = 256
};

typedef struct lookup {
    nb_session *session;
    const nb_open_symbol *symbols[2];
    const nb_problem *problem;
    const nb_chain *chain;
    nb_matrices matrices;
    nb_route route;
    bool has_columns; /* the solver is one for real symmetric Toeplitz */
    bool wants_bound;
    double tolerance; /* relative: all the error of doubling, or what the others may add to their
                         bound */
    int64_t first, count;
    double seconds;
} lookup;

static nb_status solve_by_doubling(const lookup *r, nb_real *answer, nb_error *error) {
    for (int end = 0; r->wants_bound && end < 2; end++) {
        nb_real extreme = 0;
        NB_TRY(nb_chain_isolate(r->chain, end == 0 ? 1 : r->chain->n, 1, NORM_TOLERANCE, &extreme,
                                error));
        answer[0] = fmaxq(answer[0], r->tolerance * fabsq(extreme) + r->chain->zero);
    }
    return nb_chain_isolate(r->chain, r->first, r->count, r->tolerance, answer + 1, error);
}

static nb_status make_parts(const lookup *r, nb_parts *parts, nb_error *error) {
    return r->has_columns
               ? nb_parts_of_columns(&r->matrices, parts, error)
               : nb_parts_of_whole(r->problem, r->matrices.n, r->matrices.threads, parts, error);
}

static nb_status solve_densely(const lookup *r, nb_real *answer, nb_error *error) {
    nb_dense_solution solution = {0};
    nb_status status = make_parts(r, &solution.parts, error);
    if (status == NB_OK) {
        status = nb_solve_dense(
            &solution, (nb_dense_request){.relative = r->tolerance, .threads = r->matrices.threads},
            error);
    }
    if (status == NB_OK) {
        const nb_parts *parts = &solution.parts;
        const int64_t copies = parts->parting == NB_DOUBLED ? 2 : 1;
        const nb_real unit = r->has_columns ? 1 : parts->units[0] / parts->units[1];
        nb_sort_reals(solution.values, copies * parts->n);
        answer[0] = unit * solution.bound;
        for (int64_t j = 0; j < parts->n; j++) {
            answer[1 + j] = unit * solution.values[copies * j];
        }
    }
    nb_dense_close(&solution);
    return status;
}

static nb_status solve_any_band(const lookup *r, nb_real *answer, nb_error *error) {
    nb_bands bands = {0};
    nb_status status = nb_bands_read(r->problem, r->matrices.n, &bands, error);
    nb_matrices matrices = r->matrices;
    matrices.bands = &bands;
    matrices.bandwidth = bands.bandwidth;
    memcpy(matrices.errors, bands.errors, sizeof matrices.errors);
    if (status == NB_OK && bands.norms[NB_MATRIX_F] > 0) {
        status = nb_solve_banded(&matrices, r->first, r->count, r->tolerance, answer + 1,
                                 r->wants_bound ? answer : NULL, error);
    }
    for (int64_t i = 0; i <= r->count; i++) {
        answer[i] *= bands.units[0] / bands.units[1];
    }
    nb_bands_close(&bands);
    return status;
}

/* The answer is the bound, then the eigenvalues. */
static nb_status solve(const lookup *r, nb_real *answer, nb_error *error) {
    nb_error activity;
    nb_explain(&activity, "reference eigenvalues, n = %" PRId64, r->matrices.n);
    /* A few eigenvalues of a band are one of many such lookups. */
    if (r->count == r->matrices.n) {
        nb_session_announce(r->session, activity.message, r->seconds);
    }
    if (r->route == NB_DOUBLING_ROUTE) {
        return solve_by_doubling(r, answer, error);
    }
    if (r->matrices.f != NULL && nb_column_norm(r->matrices.f, r->matrices.bandwidth + 1) == 0) {
        answer[0] = r->matrices.errors[0];
        return NB_OK;
    }
    if (r->route == NB_BANDED_ROUTE && !r->has_columns) {
        return solve_any_band(r, answer, error);
    }
    if (r->route == NB_BANDED_ROUTE) {
        return nb_solve_banded(&r->matrices, r->first, r->count, r->tolerance, answer + 1,
                               r->wants_bound ? answer : NULL, error);
    }
    return solve_densely(r, answer, error);
}

static nb_key key_of(const lookup *r) {
    const size_t column_bytes = (size_t)(r->matrices.bandwidth + 1) * sizeof(nb_real);
    const int64_t shape[] = {r->matrices.n, r->first, r->count, r->route == NB_BANDED_ROUTE,
                             r->wants_bound};
    nb_key key = nb_key_with(nb_key_of_text(SOLVER_VERSION), shape, sizeof shape);
    key = nb_key_with(key, &r->tolerance, sizeof r->tolerance);
    if (r->matrices.f == NULL) {
        for (int which = 0; which < 2 && r->symbols[which] != NULL; which++) {
            key = nb_key_with(key, r->symbols[which]->spec, strlen(r->symbols[which]->spec));
        }
        return key;
    }
    /* By their magnitudes, since threads sum them in any order. */
    const int magnitudes[2] = {ilogbq(r->matrices.errors[0]), ilogbq(r->matrices.errors[1])};
    key = nb_key_with(key, magnitudes, sizeof magnitudes);
    key = nb_key_with(key, r->matrices.f, column_bytes);
    return r->matrices.g != NULL ? nb_key_with(key, r->matrices.g, column_bytes) : key;
}

static nb_status recall_or_solve(const lookup *r, nb_real *answer, nb_error *error) {
    const nb_key key = key_of(r);
    const nb_shelved shelved = nb_shelf_find(r->session->shelf, key);
    if (shelved.bytes != NULL) {
        memcpy(answer, shelved.bytes, shelved.size);
        nb_session_borrow(r->session, shelved.seconds);
        return NB_OK;
    }
    nb_shelved made = {answer, (size_t)(r->count + 1) * sizeof *answer, 0};
    const bool cacheable =
        r->route == NB_DENSE_ROUTE && r->has_columns && r->matrices.n >= LEAST_CACHED_ORDER;
    if (cacheable && nb_cache_read(r->session, key, answer, made.size, &made.seconds)) {
        nb_session_borrow(r->session, made.seconds);
    } else {
        memset(answer, 0, made.size);
        const double start = nb_now();
        const nb_status status = solve(r, answer, error);
        made.seconds = nb_now() - start;
        if (status != NB_OK) {
            return status;
        }
        if (cacheable) {
            nb_cache_write(r->session, key, made);
        }
    }
    nb_shelf_put(r->session->shelf, key, made);
    return NB_OK;
}

static nb_status read_columns(lookup *r, nb_real *columns, nb_error *error) {
    const nb_open_symbol *const *symbols = r->symbols;
    const int64_t entries = r->matrices.bandwidth + 1;
    for (int which = 0; which < 2 && symbols[which] != NULL; which++) {
        nb_real *column = columns + which * entries;
        nb_real uncertainty = 0;
        const nb_status status =
            nb_symbol_column(symbols[which], r->matrices.n, entries, column, &uncertainty, error);
        if (status != NB_OK) {
            return status;
        }
        const nb_real unit = nb_column_unit(column, entries);
        for (int64_t k = 0; k < entries; k++) {
            column[k] /= unit;
        }
        r->matrices.units[which] = unit;
        r->matrices.errors[which] = 2 * (nb_real)entries * uncertainty / unit;
        *(which == 0 ? &r->matrices.f : &r->matrices.g) = column;
    }
    return NB_OK;
}

/* Whatever the outcome, the caller frees *columns. */
static nb_status prepare(lookup *r, nb_real **columns, nb_error *error) {
    r->matrices.session = r->session = r->symbols[0]->session;
    r->matrices.threads = r->session->threads;
    r->matrices.units[0] = r->matrices.units[1] = 1;
    if (!r->has_columns) {
        return NB_OK;
    }
    *columns = calloc(2 * (size_t)(r->matrices.bandwidth + 1), sizeof **columns);
    return *columns != NULL ? read_columns(r, *columns, error) : NB_OUT_OF_MEMORY(error);
}

/* The eigenvalues from r->first + skipped on. */
static nb_status look_up(lookup *r, int64_t skipped, int64_t count, nb_real *eigenvalues,
                         nb_real *bound, nb_error *error) {
    nb_real *columns = NULL;
    nb_real *answer = calloc((size_t)r->count + 1, sizeof *answer);
    nb_status status = answer != NULL ? prepare(r, &columns, error) : NB_OUT_OF_MEMORY(error);
    if (status == NB_OK) {
        status = recall_or_solve(r, answer, error);
    }
    const nb_real unit = r->matrices.units[0] / r->matrices.units[1];
    for (int64_t i = 0; status == NB_OK && i < count; i++) {
        eigenvalues[i] = unit * answer[1 + skipped + i];
    }
    if (status == NB_OK && bound != NULL) {
        *bound = unit * answer[0];
    }
    free(columns);
    free(answer);
    return status;
}

static nb_status require_range(int64_t n, int64_t first, int64_t count, nb_error *error) {
    return n < 1 || first < 1 || count < 0 || count > n - first + 1
               ? NB_FAIL(error, NB_FAILED, "reference eigenvalues were asked for outside 1..n")
               : NB_OK;
}

nb_status nb_reference_isolate(const nb_chain *chain, int64_t first, int64_t count,
                               double tolerance, nb_real *eigenvalues, nb_error *error) {
    NB_TRY(require_range(chain->n, first, count, error));
    const nb_open_symbol *const *symbols = ((const nb_host_chain *)chain)->symbols;
    lookup r = {.route = NB_DOUBLING_ROUTE,
                .symbols = {symbols[0], symbols[1]},
                .chain = chain,
                .matrices = {.n = chain->n},
                .tolerance = tolerance,
                .first = first,
                .count = count};
    return look_up(&r, 0, count, eigenvalues, NULL, error);
}

nb_status nb_reference_pairs(const nb_problem *visible, int64_t n, double tolerance,
                             nb_dense_solution *solution, nb_error *error) {
    const nb_host_problem *problem = nb_view_of(visible)->problem;
    lookup r = {.has_columns = nb_is_real_toeplitz(visible),
                .symbols = {&problem->f, nb_problem_preconditioner(problem)},
                .problem = visible,
                .matrices = {.n = n, .bandwidth = n - 1}};
    nb_real *columns = NULL;
    nb_status status = prepare(&r, &columns, error);
    if (status == NB_OK) {
        status = make_parts(&r, &solution->parts, error);
    }
    free(columns);
    return status == NB_OK
               ? nb_solve_dense(solution,
                                (nb_dense_request){0, true, tolerance, r.matrices.threads}, error)
               : status;
}

/* The two parts are merged. */
static void read_solution(const nb_dense_solution *solution, int64_t first, int64_t count,
                          nb_real *eigenvalues, nb_real *bound) {
    const nb_parts *parts = &solution->parts;
    const nb_real unit = parts->units[0] / parts->units[1];
    const nb_real *ends[2] = {solution->values + parts->pencils[0].size,
                              solution->values + parts->n};
    const nb_real *next[2] = {solution->values, ends[0]};
    nb_real value = -INFINITY;
    for (int64_t place = 1 - first; place < count; place++) {
        const int part = next[0] == ends[0] || (next[1] < ends[1] && *next[1] < *next[0]);
        value = fmaxq(value, *next[part]++);
        if (place >= 0) {
            eigenvalues[place] = unit * value;
        }
    }
    if (bound != NULL) {
        *bound = unit * solution->bound;
    }
}

static nb_status as_given(nb_host_problem *problem, nb_way way, int64_t n, int64_t first,
                          int64_t count, nb_real *eigenvalues, nb_real *bound, nb_error *error) {
    if (problem->origin != NULL) {
        first += nb_indices_below(problem->origin, n);
        n = nb_parent_order(problem->origin, n);
        problem = problem->origin->parent;
        NB_TRY(require_range(n, first, count, error));
    }
    nb_chosen_route chosen = {0};
    NB_TRY(nb_problem_admit(problem, n, error));
    NB_TRY(nb_choose_route(&problem->as_given.visible, way, n, count, &chosen, error));
    if (chosen.is_solved) {
        read_solution(problem->solved_ahead, first, count, eigenvalues, bound);
        return NB_OK;
    }
    const bool is_dense = chosen.route == NB_DENSE_ROUTE;
    lookup r = {.route = chosen.route,
                .has_columns = chosen.route != NB_DOUBLING_ROUTE &&
                               nb_is_real_toeplitz(&problem->as_given.visible),
                .symbols = {&problem->f, nb_problem_preconditioner(problem)},
                .problem = &problem->as_given.visible,
                .matrices = {.n = n, .bandwidth = chosen.bandwidth},
                .seconds = chosen.seconds,
                .tolerance = way.relative,
                .wants_bound = bound != NULL || is_dense,
                .first = is_dense ? 1 : first,
                .count = is_dense ? n : count};
    if (chosen.route == NB_DOUBLING_ROUTE) {
        r.tolerance = NB_FINEST_TOLERANCE;
        NB_TRY(nb_view_chain(r.problem, n, &r.chain, error));
    }
    return look_up(&r, first - r.first, count, eigenvalues, bound, error);
}

nb_status nb_reference_within(const nb_problem *visible, nb_way way, int64_t n, int64_t first,
                              int64_t count, nb_real *eigenvalues, nb_real *bound,
                              nb_error *error) {
    NB_TRY(require_range(n, first, count, error));
    const nb_view *view = nb_view_of(visible);
    const bool negate = view->orientation.negate;
    NB_TRY(as_given(view->problem, way, n, negate ? n + 2 - first - count : first, count,
                    eigenvalues, bound, error));
    for (int64_t low = 0, high = count - 1; negate && low <= high; low++, high--) {
        const nb_real swapped = -eigenvalues[low];
        eigenvalues[low] = -eigenvalues[high];
        eigenvalues[high] = swapped;
    }
    return NB_OK;
}

nb_status nb_reference_by(const nb_problem *visible, nb_route named, int64_t n, int64_t first,
                          int64_t count, nb_real *eigenvalues, nb_real *bound, nb_error *error) {
    return nb_reference_within(visible, (nb_way){named, 0}, n, first, count, eigenvalues, bound,
                               error);
}

nb_status nb_reference(const nb_problem *visible, int64_t n, int64_t first, int64_t count,
                       nb_real *eigenvalues, nb_real *bound, nb_error *error) {
    return nb_reference_by(visible, NB_BEST_ROUTE, n, first, count, eigenvalues, bound, error);
}
