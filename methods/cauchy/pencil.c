#include "pencil.h"

#include "common/accuracy.h"
#include "factor.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

static nb_status bound_g(pencil *p, nb_error *error) {
    p->least_g = INFINITY;
    for (int part = 0; part < p->part_count; part++) {
        for (int64_t j = 0; j < p->g[part].order; j++) {
            p->least_g = fmin(p->least_g, p->g[part].d[j] / 2);
        }
    }
    for (int part = 0; part < p->part_count;) {
        bool holds = false;
        if (p->least_g < 10 * FORM_ROUNDING * p->g[part].size) {
            return NB_FAIL(
                error, NB_NOT_APPLICABLE,
                "the preconditioner is singular or indefinite in double precision at this n");
        }
        NB_TRY(factor_prove_at_most(p->host, &p->g[part], p->least_g, NULL,
                                    (claim){.doubt = p->least_g / 4}, &holds, error));
        part += holds;
        p->least_g /= holds ? 1 : 8;
    }
    return NB_OK;
}

nb_status pencil_open(const nb_job *job, pencil *p, nb_error *error) {
    *p = (pencil){.host = job->host,
                  .n = job->n,
                  .part_count = form_part_count(job->problem, job->n),
                  .has_g = job->problem->has_preconditioner,
                  .entries_of_g.unit = 1,
                  .least_g = 1};
    NB_TRY(job->host->reserve_blas(error));
    p->values = pool_doubles(&p->memory, p->n, 1);
    NB_TRY(column_read(job, NB_MATRIX_F, &p->memory, &p->entries, error));
    NB_TRY(form_transform(&p->entries, &p->memory, p->f, error));
    p->unit = p->entries.unit;
    NB_TRY(job->host->matrix_error(job->problem, job->n, &p->input_error, error));
    p->input_error /= p->unit;
    for (int64_t j = 0; j < p->n; j++) {
        p->values[j] = NAN;
    }
    if (!p->has_g) {
        return NB_OK;
    }
    NB_TRY(column_read(job, NB_MATRIX_G, &p->memory, &p->entries_of_g, error));
    NB_TRY(form_transform(&p->entries_of_g, &p->memory, p->g, error));
    p->unit /= p->entries_of_g.unit;
    return bound_g(p, error);
}

double pencil_rounding(const pencil *p, double lambda) {
    return FORM_ROUNDING * (p->f[0].size + (p->has_g ? fabs(lambda) * p->g[0].size : 0)) /
           p->least_g;
}

double pencil_goal(const pencil *p, double lambda) {
    return pencil_rounding(p, lambda) * (p->has_g ? sqrt(p->least_g / p->g[0].size) : 1);
}

/* Once for rounding, and once for where an iteration stops or for what a whole solve adds. */
double pencil_rough_error(const pencil *p, double lambda) {
    const double rounding = pencil_rounding(p, lambda);
    return rounding + fmax(rounding, p->solver_error) + (double)p->input_error / p->least_g;
}

/* The diagonal holds Rayleigh quotients. */
void pencil_extent(const pencil *p, double *lowest, double *highest) {
    double low = fmin(p->values[0], INFINITY);
    double high = fmax(p->values[p->n - 1], -INFINITY);
    for (int part = 0; part < p->part_count; part++) {
        for (int64_t j = 0; j < p->f[part].order; j++) {
            const double quotient = pencil_quotient(p, part, j);
            low = quotient < low ? quotient : low;
            high = quotient > high ? quotient : high;
        }
    }
    *lowest = low + pencil_rough_error(p, low);
    *highest = high - pencil_rough_error(p, high);
}

nb_status pencil_solve_block(const pencil *p, int part, const int64_t *rows, int64_t count,
                             double *values, double *vectors, pool *scratch, nb_error *error) {
    const char job = vectors != NULL ? 'V' : 'N';
    const int order = (int)count;
    double *f = vectors != NULL ? vectors : pool_doubles(scratch, count, count);
    double *g = pool_doubles(scratch, count, p->has_g ? count : 0);
    NB_TRY(pool_status(scratch, error));
    form_block(&p->f[part], rows, 0, count, f);
    if (!p->has_g) {
        return lapack_status(LAPACKE_dsyevd(LAPACK_COL_MAJOR, job, 'L', order, f, order, values),
                             error);
    }
    form_block(&p->g[part], rows, 0, count, g);
    return lapack_status(
        LAPACKE_dsygvd(LAPACK_COL_MAJOR, 1, job, 'L', order, f, order, g, order, values), error);
}

static nb_status solve_whole_part(const pencil *p, int part, double *values, pool *scratch,
                                  nb_error *error) {
    return pencil_solve_block(p, part, NULL, p->f[part].order, values, NULL, scratch, error);
}

typedef struct ranked {
    double quotient; /* first, for the comparison */
    int64_t row;
} ranked;

nb_status pencil_rank_rows(const pencil *p, int part, int64_t *rows, pool *scratch,
                           nb_error *error) {
    const int64_t order = p->f[part].order;
    ranked *all = pool_take(scratch, order, sizeof *all);
    NB_TRY(pool_status(scratch, error));
    for (int64_t j = 0; j < order; j++) {
        all[j] = (ranked){pencil_quotient(p, part, j), j};
    }
    qsort(all, (size_t)order, sizeof *all, doubles_ascending);
    for (int64_t j = 0; j < order; j++) {
        rows[j] = all[j].row;
    }
    return NB_OK;
}

typedef struct whole {
    const pencil *p;
    part_solver *solve;
} whole;

static nb_status solve_part(void *context, int64_t part, pool *scratch, nb_error *error) {
    const whole *w = context;
    return w->solve(w->p, (int)part, w->p->values + part * w->p->f[0].order, scratch, error);
}

nb_status pencil_solve_all(pencil *p, part_solver *solve, bool at_once, nb_error *error) {
    const int together = at_once ? p->part_count : 1;
    for (int part = 0; part < p->part_count; part += together) {
        NB_TRY(each(p->host, part, together, solve_part, &(whole){p, solve}, error));
    }
    qsort(p->values, (size_t)p->n, sizeof *p->values, doubles_ascending);
    return NB_OK;
}

nb_status pencil_solve_densely(const nb_job *job, pencil *p, nb_error *error) {
    (void)job;
    NB_TRY(pencil_solve_all(p, solve_whole_part, true, error));
    p->solver_error = ROUNDING_IN_CLUSTER * (double)p->f[0].order * pencil_norm(p);
    return NB_OK;
}
