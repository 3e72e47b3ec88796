/* Takes a spectrum from the shelf or the cache, or solves for it. */
#include "reference/reference.h"

#include "base/blas.h"
#include "base/clock.h"
#include "problem/column.h"
#include "problem/problem.h"
#include "reference/cache.h"
#include "reference/matrices.h"
#include "reference/route.h"

#include <inttypes.h>
#include <quadmath.h>
#include <stdlib.h>

/* Part of every key. Change it whenever a solver's results may change. */
#define SOLVER_VERSION "reference 2"

enum {
    LEAST_CACHED_ORDER = 256
};

typedef struct request {
    nb_session *session;
    nb_matrices matrices;
    bool banded, wants_bound;
    int64_t first, count;
    double seconds;
    nb_real unit; /* of the scaled problem's eigenvalues */
} request;

/* The answer is the bound, then the eigenvalues. */
static nb_status solve(const request *r, nb_real *answer, nb_error *error) {
    nb_error activity;
    nb_explain(&activity, "reference eigenvalues, n = %" PRId64, r->matrices.n);
    /* A few eigenvalues of a band are one of many such requests. */
    if (r->count == r->matrices.n) {
        nb_session_announce(r->session, activity.message, r->seconds);
    }
    if (nb_column_norm(r->matrices.f, r->matrices.bandwidth + 1) == 0) {
        answer[0] = r->matrices.errors[0];
        return NB_OK;
    }
    if (r->banded) {
        return nb_solve_banded(&r->matrices, r->first, r->count, answer + 1,
                               r->wants_bound ? answer : NULL, error);
    }
    NB_TRY(nb_blas_require(error));
    nb_matrices matrices = r->matrices;
    matrices.threads = nb_blas_reserve(matrices.threads);
    nb_blas_hold();
    const nb_status status = nb_solve_dense(&matrices, answer + 1, answer, error);
    nb_blas_release();
    return status;
}

static nb_key key_of(const request *r) {
    const size_t column_bytes = (size_t)(r->matrices.bandwidth + 1) * sizeof(nb_real);
    const int64_t shape[] = {r->matrices.n, r->first, r->count, r->banded, r->wants_bound};
    nb_key key = nb_key_with(nb_key_of_text(SOLVER_VERSION), shape, sizeof shape);
    /* By their magnitudes, since threads sum them in any order. */
    const int magnitudes[2] = {ilogbq(r->matrices.errors[0]), ilogbq(r->matrices.errors[1])};
    key = nb_key_with(key, magnitudes, sizeof magnitudes);
    key = nb_key_with(key, r->matrices.f, column_bytes);
    return r->matrices.g != NULL ? nb_key_with(key, r->matrices.g, column_bytes) : key;
}

static nb_status recall_or_solve(const request *r, nb_real *answer, nb_error *error) {
    const nb_key key = key_of(r);
    const nb_shelved shelved = nb_shelf_find(r->session->shelf, key);
    if (shelved.bytes != NULL) {
        memcpy(answer, shelved.bytes, shelved.size);
        nb_session_borrow(r->session, shelved.seconds);
        return NB_OK;
    }
    nb_shelved made = {answer, (size_t)(r->count + 1) * sizeof *answer, 0};
    const bool cacheable = !r->banded && r->matrices.n >= LEAST_CACHED_ORDER;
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

static nb_status read_columns(const nb_host_problem *problem, request *r, nb_real *columns,
                              nb_error *error) {
    const nb_open_symbol *symbols[2] = {&problem->f, nb_problem_preconditioner(problem)};
    const int64_t entries = r->matrices.bandwidth + 1;
    r->unit = 1;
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
        r->unit = which == 0 ? unit : r->unit / unit;
        r->matrices.errors[which] = 2 * (nb_real)entries * uncertainty / unit;
        *(which == 0 ? &r->matrices.f : &r->matrices.g) = column;
    }
    return NB_OK;
}

nb_status nb_reference(const nb_problem *visible, int64_t n, int64_t first, int64_t count,
                       nb_real *eigenvalues, nb_real *bound, nb_error *error) {
    if (n < 1 || first < 1 || count < 0 || count > n - first + 1) {
        return NB_FAIL(error, NB_FAILED, "reference eigenvalues were asked for outside 1..n");
    }
    const nb_view *view = nb_view_of(visible);
    const bool negate = view->orientation.negate;
    first = negate ? n + 2 - first - count : first;
    nb_route route;
    nb_status status = nb_problem_admit(view->problem, n, error);
    if (status == NB_OK) {
        status = nb_choose_route(visible, n, count, &route, error);
    }
    if (status != NB_OK) {
        return status;
    }
    request r = {.session = view->problem->session,
                 .matrices = {.n = n,
                              .threads = view->problem->session->threads,
                              .bandwidth = route.bandwidth},
                 .banded = route.banded,
                 .seconds = route.seconds,
                 .wants_bound = bound != NULL || !route.banded,
                 .first = route.banded ? first : 1,
                 .count = route.banded ? count : n};
    nb_real *columns = calloc(2 * (size_t)(route.bandwidth + 1), sizeof *columns);
    nb_real *answer = calloc((size_t)r.count + 1, sizeof *answer);
    status = columns != NULL && answer != NULL ? read_columns(view->problem, &r, columns, error)
                                               : NB_OUT_OF_MEMORY(error);
    if (status == NB_OK) {
        status = recall_or_solve(&r, answer, error);
    }
    for (int64_t i = 0; status == NB_OK && i < count; i++) {
        const nb_real lambda = r.unit * answer[1 + first - r.first + i];
        eigenvalues[negate ? count - 1 - i : i] = negate ? -lambda : lambda;
    }
    if (status == NB_OK && bound != NULL) {
        *bound = r.unit * answer[0];
    }
    free(columns);
    free(answer);
    return status;
}
