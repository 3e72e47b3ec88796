#include "vectors/of_dense.h"

#include "common/accuracy.h"
#include "reference/reference.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <quadmath.h>
#include <stdlib.h>

typedef struct pair {
    nb_real value; /* first, for sorting */
    int part, place;
} pair;

typedef struct solved {
    const nb_dense_solution *solution;
    pair *pairs; /* ascending */
    int64_t count, copies;
    const nb_vector_set *set;
    nb_wanted_vector *wanted;
} solved;

/* Pairs whose values the solve cannot tell apart, and the set's columns among them. */
typedef struct tie {
    int64_t first, end;
    int64_t first_column, end_column;
} tie;

static double *vector_of(const solved *s, int part, int64_t place) {
    return s->solution->vectors[part] + place * s->solution->parts.pencils[part].size;
}

/* Makes the complex columns Z of a doubled pencil orthonormal with G, by Cholesky's factor of
 * Z* G Z. */
static bool weigh(const nb_dense_pencil *pencil, double *vectors, int count) {
    const size_t size = (size_t)pencil->size;
    const int n = pencil->size / 2;
    const double one[2] = {1, 0};
    double *weighted = calloc((size + 2 * (size_t)count) * (size_t)count, sizeof *weighted);
    if (weighted == NULL) {
        return false;
    }
    void *gram = weighted + size * (size_t)count;
    for (size_t i = 0; i < size * (size_t)count; i++) {
        weighted[i] = cblas_ddot(pencil->size, &pencil->b[i % size * size].hi, 2,
                                 vectors + i / size * size, 1);
    }
    cblas_zgemm(CblasColMajor, CblasConjTrans, CblasNoTrans, count, count, n, one, vectors, n,
                weighted, n, one, gram, count);
    const bool is_definite = LAPACKE_zpotrf(LAPACK_COL_MAJOR, 'U', count, gram, count) == 0;
    cblas_ztrsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, n, count, one,
                gram, count, vectors, n);
    free(weighted);
    return is_definite;
}

/* Half of a doubled matrix's vectors are i times mixtures of the others. */
static nb_status pick_independent(const solved *s, tie t, nb_error *error) {
    const lapack_int n = s->solution->parts.n;
    const lapack_int count = (lapack_int)(t.end - t.first);
    void *vectors = vector_of(s, 0, t.first);
    lapack_int *pivots = calloc((size_t)count, sizeof *pivots);
    lapack_complex_double *factors = calloc((size_t)count, sizeof *factors);
    const bool is_done =
        pivots != NULL && factors != NULL &&
        LAPACKE_zgeqp3(LAPACK_COL_MAJOR, n, count, vectors, n, pivots, factors) == 0 &&
        LAPACKE_zungqr(LAPACK_COL_MAJOR, n, count / 2, count / 2, vectors, n, factors) == 0 &&
        (s->solution->parts.pencils[0].b == NULL ||
         weigh(&s->solution->parts.pencils[0], vectors, count / 2));
    free(pivots);
    free(factors);
    return is_done ? NB_OK
                   : NB_FAIL(error, NB_NOT_APPLICABLE,
                             "a repeated eigenvalue got no basis, or no memory for one");
}

/* Values with no digits of their own may be any distance apart, for their size. So their space must
 * be returned whole. */
static bool is_repeated(const solved *s, tie t) {
    const nb_wanted_vector *low = &s->wanted[t.first_column];
    const nb_wanted_vector *high = &s->wanted[t.end_column - 1];
    const bool is_whole = s->copies * (t.end_column - t.first_column) == t.end - t.first;
    return s->solution->bound <= SHARE_OF_METHOD * fabsq(s->pairs[t.first].value) ||
           (is_whole && high->value - low->value <= low->error + high->error);
}

static nb_real gap_in_part(const solved *s, tie t, const pair *own) {
    int64_t below = t.first - 1;
    int64_t above = t.end;
    while (below >= 0 && s->pairs[below].part != own->part) {
        below--;
    }
    while (above < s->count && s->pairs[above].part != own->part) {
        above++;
    }
    return fminq(below >= 0 ? own->value - s->pairs[below].value : INFINITY,
                 above < s->count ? s->pairs[above].value - own->value : INFINITY);
}

static nb_status hand_over(const solved *s, tie t, nb_error *error) {
    const int64_t multiplicity = (t.end - t.first) / s->copies;
    const bool is_doubled = s->solution->parts.parting == NB_DOUBLED;
    const bool is_complex = is_doubled || s->solution->parts.parting == NB_FOLDED;
    const bool is_lost = multiplicity > 1 && !is_repeated(s, t);
    if (is_doubled && multiplicity > 1) {
        NB_TRY(pick_independent(s, t, error));
    }
    int64_t in_part[2] = {0, 0};
    for (int64_t i = t.first; i < t.end; i++) {
        in_part[s->pairs[i].part]++;
    }
    const nb_real unit = s->solution->parts.units[0] / s->solution->parts.units[1];
    for (int64_t column = t.first_column; column < t.end_column; column++) {
        const int64_t rank = s->set->indices[column] - 1 - t.first / s->copies;
        const pair *own = &s->pairs[t.first + rank];
        const nb_real gap = gap_in_part(s, t, own);
        nb_wanted_vector *wanted = &s->wanted[column];
        wanted->own_angle =
            is_lost ? 1 : s->solution->vector_error + (double)(s->solution->bound / gap);
        wanted->input_angle = (double)(s->set->uncertainty / unit / gap);
        wanted->tie = (nb_range){t.first / s->copies + 1, t.end / s->copies};
        wanted->tied_at = fabsq(own->value) > s->solution->bound ? own->value * unit : 0;
        wanted->is_mixed = in_part[own->part] > s->copies;
        nb_parts_unfold(&s->solution->parts, own->part,
                        vector_of(s, own->part, is_doubled ? t.first + rank : own->place),
                        s->set->vectors + column * s->solution->parts.n * (is_complex ? 2 : 1));
    }
    return NB_OK;
}

static nb_status hand_over_all(const solved *s, nb_error *error) {
    for (tie t = {0}; t.end_column < s->set->count;) {
        t = (tie){t.end, t.end + s->copies, t.end_column, t.end_column};
        while (t.end < s->count &&
               s->pairs[t.end].value - s->pairs[t.end - 1].value <= 2 * s->solution->bound) {
            t.end += s->copies;
        }
        while (t.end_column < s->set->count && s->set->indices[t.end_column] * s->copies <= t.end) {
            t.end_column++;
        }
        if (t.end_column > t.first_column) {
            NB_TRY(hand_over(s, t, error));
        }
    }
    return NB_OK;
}

static nb_status sort_and_hand_over(solved *s, nb_error *error) {
    const nb_parts *parts = &s->solution->parts;
    const int first_size = parts->pencils[0].size;
    s->count = first_size + parts->pencils[1].size;
    s->copies = s->count / parts->n;
    s->pairs = calloc((size_t)s->count, sizeof *s->pairs);
    if (s->pairs == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (int i = 0; i < s->count; i++) {
        s->pairs[i] =
            (pair){s->solution->values[i], i >= first_size, i >= first_size ? i - first_size : i};
    }
    qsort(s->pairs, (size_t)s->count, sizeof *s->pairs, nb_ascending);
    return hand_over_all(s, error);
}

nb_status nb_dense_vectors(const nb_problem *problem, int64_t n, const nb_vector_set *set,
                           nb_wanted_vector *wanted, nb_error *error) {
    const nb_dense_solution *ahead = nb_view_of(problem)->problem->solved_ahead;
    nb_dense_solution own = {0};
    solved s = {.solution = ahead != NULL ? ahead : &own, .set = set};
    s.wanted = wanted;
    nb_status status = ahead != NULL ? NB_OK : nb_reference_pairs(problem, n, 0, &own, error);
    if (status == NB_OK) {
        status = sort_and_hand_over(&s, error);
    }
    free(s.pairs);
    nb_dense_close(&own);
    return status;
}
