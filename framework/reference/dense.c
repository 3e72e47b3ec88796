#include "reference/dense.h"

#include "base/blas.h"
#include "base/parallel.h"
#include "common/accuracy.h"
#include "reference/refine.h"

#include <math.h>
#include <quadmath.h>
#include <stdlib.h>

#define MARGIN 10 /* of a stated error over the one that was aimed at */

enum {
    LEAST_PARALLEL_ORDER = 65
};

typedef struct solves {
    const nb_parts *parts;
    nb_aim aim;
    nb_refined found[2];
    nb_status statuses[2];
    nb_error errors[2];
    nb_conditioning worst;
    nb_real largest; /* of the values, in size */
} solves;

static void solve_part(void *context, int64_t part) {
    solves *s = context;
    s->statuses[part] =
        nb_refine(&s->parts->pencils[part], s->aim, &s->found[part], &s->errors[part]);
}

static bool make_room(nb_dense_solution *solution, bool with_vectors) {
    const size_t sizes[2] = {(size_t)solution->parts.pencils[0].size,
                             (size_t)solution->parts.pencils[1].size};
    solution->values = calloc(sizes[0] + sizes[1], sizeof(nb_real));
    if (with_vectors) {
        double *room = malloc((sizes[0] * sizes[0] + sizes[1] * sizes[1]) * sizeof *room);
        solution->vectors[0] = room;
        solution->vectors[1] = room != NULL ? room + sizes[0] * sizes[0] : NULL;
    }
    return solution->values != NULL && with_vectors == (solution->vectors[0] != NULL);
}

void nb_dense_close(nb_dense_solution *solution) {
    nb_parts_close(&solution->parts);
    free(solution->values);
    free(solution->vectors[0]);
    *solution = (nb_dense_solution){0};
}

static nb_status solve_parts(solves *s, int threads, nb_error *error) {
    nb_blas_hold();
    nb_parallel_for(s->parts->n >= LEAST_PARALLEL_ORDER ? threads : 1, s->parts->count, solve_part,
                    s);
    nb_blas_release();
    for (int part = 0; part < s->parts->count; part++) {
        if (s->statuses[part] != NB_OK) {
            *error = s->errors[part];
            return s->statuses[part];
        }
        const nb_refined *found = &s->found[part];
        s->worst =
            (nb_conditioning){fmax(s->worst.error, found->conditioning.error),
                              fmax(s->worst.magnification, found->conditioning.magnification),
                              fmax(s->worst.skew, found->conditioning.skew)};
        s->largest =
            fmaxq(s->largest,
                  norm_between(found->values[0], found->values[s->parts->pencils[part].size - 1]));
    }
    return NB_OK;
}

/* What the errors of the entries add to that of a value. */
static nb_real of_entries(const solves *s) {
    return (s->parts->errors[0] + s->largest * s->parts->errors[1]) * s->worst.magnification;
}

static bool is_tolerable(const solves *s, double bound, double tolerance) {
    const double least_gap = 2 * bound / fmax(FULL_FOR_VECTORS, tolerance);
    bool holds = s->worst.skew < ORTHONORMAL_TO / 10 &&
                 bound + 2 * SHARE_OF_HOST * s->largest < tolerance * s->largest;
    for (int part = 0; part < s->parts->count; part++) {
        const nb_real *values = s->found[part].values;
        for (int k = 1; holds && k < s->parts->pencils[part].size; k++) {
            holds = values[k] - values[k - 1] > fmax(least_gap, 4 * bound);
        }
    }
    return holds;
}

nb_status nb_solve_dense(nb_dense_solution *solution, nb_dense_request request, nb_error *error) {
    if (!make_room(solution, request.with_vectors)) {
        return NB_OUT_OF_MEMORY(error);
    }
    const nb_parts *parts = &solution->parts;
    const int first_size = parts->pencils[0].size;
    solves s = {
        .parts = parts,
        .aim = {INFINITY, 0},
        .found = {{.values = solution->values, .vectors = solution->vectors[0]},
                  {.values = solution->values + first_size, .vectors = solution->vectors[1]}}};
    NB_TRY(nb_blas_require(error));
    if (request.tolerance > 0) {
        NB_TRY(solve_parts(&s, request.threads, error));
        solution->vector_error = fmax(ROUNDING_OF_LAPACK, s.worst.skew) * sqrt(first_size);
        solution->bound = solution->vector_error * s.largest + of_entries(&s);
        if (is_tolerable(&s, (double)solution->bound, request.tolerance)) {
            return NB_OK;
        }
    }
    s.aim = (nb_aim){UNSEEN_IN_QUAD * fmax(parts->size, NB_DUST), request.relative / MARGIN};
    NB_TRY(solve_parts(&s, request.threads, error));
    solution->bound =
        ROUNDING_OF_EXACT * s.largest + MARGIN * (s.aim.absolute + s.worst.error) + of_entries(&s);
    const double cluster = fmax(1, fmax(s.found[0].largest_cluster, s.found[1].largest_cluster));
    /* Rounding a vector costs the root of B's condition, and its skew is mended to first order. */
    solution->vector_error = ROUNDING_OF_LAPACK * (1 + sqrt(cluster)) +
                             sqrt(ROUNDING_OF_LAPACK * s.worst.skew) + s.worst.skew * s.worst.skew;
    return NB_OK;
}
