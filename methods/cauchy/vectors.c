#include "vectors.h"

#include "common/choice.h"
#include "common/costs.h"
#include "folded.h"
#include "shifted.h"

#include <cblas.h>
#include <math.h>
#include <quadmath.h>

typedef struct dense_parts {
    const pencil *p;
    double *values[2], *vectors[2];
} dense_parts;

static nb_status solve_part(void *context, int64_t part, pool *scratch, nb_error *error) {
    const dense_parts *d = context;
    return pencil_solve_block(d->p, (int)part, NULL, d->p->f[part].order, d->values[part],
                              d->vectors[part], scratch, error);
}

/* From a value to those at `before` and `after`, where there are any. */
static double distance_to(const dense_parts *d, int part, int64_t before, int64_t after,
                          double value) {
    return fmin(before >= 0 ? value - d->values[part][before] : INFINITY,
                after < d->p->f[part].order ? d->values[part][after] - value : INFINITY);
}

static nb_status vectors_densely(const vector_work *w, pool *memory, nb_error *error) {
    const pencil *p = w->p;
    const int64_t orders[2] = {p->f[0].order, p->f[1].order};
    dense_parts d = {
        p,
        {pool_doubles(memory, orders[0], 1), pool_doubles(memory, orders[1], 1)},
        {pool_doubles(memory, orders[0], orders[0]), pool_doubles(memory, orders[1], orders[1])}};
    NB_TRY(pool_status(memory, error));
    NB_TRY(each(p->host, 0, p->part_count, solve_part, &d, error));
    int64_t next[2] = {0, 0};
    for (int64_t place = 0; place < w->set->count;) {
        const int part = next[0] == orders[0] ||
                         (next[1] < orders[1] && d.values[1][next[1]] < d.values[0][next[0]]);
        const int64_t own = next[part]++;
        const double value = d.values[part][own];
        if (next[0] + next[1] == w->set->indices[place]) {
            w->parts[place] = part;
            cblas_dcopy((int)orders[part], d.vectors[part] + own * orders[part], 1,
                        vector_at(w, place++), 1);
            note_vector_error(w, pencil_rounding(p, value) / 5,
                              distance_to(&d, part, own - 1, own + 1, value),
                              distance_to(&d, 1 - part, next[1 - part] - 1, next[1 - part], value));
        }
    }
    return NB_OK;
}

static nb_status transform_back(void *context, int64_t part, pool *scratch, nb_error *error) {
    const vector_work *w = context;
    const double scale = (double)(1 / sqrtq(w->p->entries_of_g.unit));
    folder by;
    const nb_status status = folder_open(&by, &w->p->f[part], w->set->count, scratch, error);
    for (int64_t place = 0; status == NB_OK && place < w->set->count; place++) {
        if (w->parts[place] == part) {
            folded_from_form(&by, vector_at(w, place));
            unfold(by.f, scale, vector_at(w, place));
        }
    }
    fourier_close(&by.fft);
    return status;
}

static needs needs_of_dense_vectors(const nb_job *job) {
    const needs of_values = needs_of_dense(job);
    /* With vectors, LAPACK's workspace is twice the matrix. */
    const bool fits = job->n / form_part_count(job->problem, job->n) < 32000;
    return (needs){3 * of_values.seconds, fits ? 3 * of_values.bytes : INFINITY};
}

static needs needs_of_inversion(const nb_job *job) {
    const double n = (double)job->n;
    const double wanted = (double)job->wanted;
    const double each_one = (job->problem->has_preconditioner ? 15 : 8) + wanted / 100;
    return (needs){COST_TREE_ROW * n * (10 + wanted * each_one), SHIFTED_BYTES_A_ROW * n};
}

/* Inverse iteration must have room for its vectors in either part. */
static bool goes_densely(const nb_job *job) {
    const needs dense = needs_of_dense_vectors(job);
    choice c = {.place = 1};
    consider(
        &c, 0,
        (candidate){3 * (job->wanted + 2) <= job->n, true, 0, needs_of_inversion(job).seconds});
    consider(&c, 1,
             (candidate){2 * dense.bytes < job->host->memory_limit(), true, 0, dense.seconds});
    return c.place == 1;
}

nb_status method_cost_of_vectors(const nb_job *job, double *seconds, nb_error *error) {
    needs own = goes_densely(job) ? needs_of_dense_vectors(job) : needs_of_inversion(job);
    own.bytes += 16 * (double)job->n * (double)job->wanted;
    return method_cost(job, own, seconds, error);
}

static nb_status find_with(const nb_job *job, vector_work *w, pool *memory, nb_error *error) {
    w->parts = pool_take(memory, w->set->count, sizeof *w->parts);
    NB_TRY(pool_status(memory, error));
    NB_TRY(goes_densely(job) ? vectors_densely(w, memory, error) : vectors_by_inversion(w, error));
    return each(job->host, 0, w->p->part_count, transform_back, w, error);
}

nb_status method_vectors(const nb_job *job, nb_vector_set *set, nb_error *error) {
    const pencil *p = job->planned;
    const double largest = fmax(fabs(p->values[set->indices[0] - 1]),
                                fabs(p->values[set->indices[set->count - 1] - 1]));
    vector_work w = {.p = p,
                     .set = set,
                     .stride = p->f[0].mirror > 0 ? p->n : 2 * p->n,
                     .noise = pencil_rounding(p, largest) / 20 +
                              (double)(p->input_error / p->least_g + set->uncertainty / p->unit)};
    pool memory = {0};
    set->error = FORM_ROUNDING;
    const nb_status status = find_with(job, &w, &memory, error);
    pool_drain(&memory);
    return status;
}
