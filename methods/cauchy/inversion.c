/* Inverse iteration in both parts, at each eigenvalue in turn and orthogonal to all earlier
 * vectors.
 */
#include "shifted.h"
#include "vectors.h"

#include <nasbench/scatter.h>

#include <cblas.h>
#include <math.h>

enum {
    MOST_STEPS = 8,
    STEPS_FOR_GAP = 3
};

typedef struct inverter {
    const vector_work *w;
    shifted parts[2];
    double *trials[2];
    double *values; /* the Rayleigh quotients of the vectors so far */
    int64_t done;
} inverter;

/* Twice is enough. */
static ritz deflate(const inverter *v, int part, double *x) {
    const shifted *s = &v->parts[part];
    const int order = (int)v->w->p->f[part].order;
    for (int round = 0; round < 2 && v->done > 0; round++) {
        product_apply(&s->product, pencil_g(s->p, part), order, x, s->image);
        for (int64_t k = 0; k < v->done; k++) {
            if (v->w->parts[k] == part) {
                const double *earlier = vector_at(v->w, k);
                cblas_daxpy(order, -careful_dot(earlier, s->image, order), earlier, 1, x, 1);
            }
        }
    }
    return shifted_measure(s, x);
}

/* Leaves the vector in trials[part]. *distance is from the shift to the nearest eigenvalue that is
 * left, as the growth shows it. */
static nb_status iterate(const inverter *v, int part, int steps, ritz *found, double *distance,
                         nb_error *error) {
    const shifted *s = &v->parts[part];
    const int64_t order = s->p->f[part].order;
    double *x = v->trials[part];
    for (int64_t i = 0; i < order; i++) {
        x[i] = nb_scatter(2 * v->done + part, i);
    }
    *found = deflate(v, part, x);
    double before = INFINITY;
    for (int i = 0; i < steps && (i < STEPS_FOR_GAP || found->residual < before / 2); i++) {
        before = found->residual;
        NB_TRY(shifted_invert(s, x, error));
        *found = deflate(v, part, x);
    }
    *distance = found->growth > 0 ? 1 / found->growth : INFINITY;
    return NB_OK;
}

static nb_status find_vector(inverter *v, double *shift, nb_error *error) {
    const vector_work *w = v->w;
    const pencil *p = w->p;
    const double value = p->values[w->set->indices[v->done] - 1];
    /* A little to the side, so that all of a tight cluster grows alike. */
    const double aside = pencil_goal(p, value) / 20;
    const bool moves = !(fabs(value - *shift) < 3 * aside);
    *shift = moves ? value - aside : *shift;
    ritz found[2] = {{0, 0, 0}, {0, 0, 0}};
    double distances[2] = {INFINITY, INFINITY};
    for (int part = 0; part < p->part_count; part++) {
        if (moves) {
            NB_TRY(shifted_move(&v->parts[part], *shift, true, error));
        }
        NB_TRY(iterate(v, part, MOST_STEPS, &found[part], &distances[part], error));
    }
    const int part = w->parts[v->done] = distances[1] < distances[0];
    const double own = v->values[v->done] = found[part].value;
    cblas_dcopy((int)p->f[part].order, v->trials[part], 1, vector_at(w, v->done++), 1);
    ritz unused;
    NB_TRY(iterate(v, part, STEPS_FOR_GAP, &unused, &distances[part], error));
    /* A few steps see most of the growth, not all of it. */
    double gaps[2] = {distances[0] / 3 - fabs(own - *shift), distances[1] / 3 - fabs(own - *shift)};
    for (int64_t k = 0; k + 1 < v->done; k++) {
        gaps[w->parts[k]] = fmin(gaps[w->parts[k]], fabs(own - v->values[k]));
    }
    note_vector_error(w, found[part].residual, gaps[part], gaps[1 - part]);
    return NB_OK;
}

static nb_status find_all(inverter *v, pool *memory, nb_error *error) {
    const pencil *p = v->w->p;
    const int64_t count = v->w->set->count;
    v->trials[0] = pool_doubles(memory, p->f[0].order, 1);
    v->trials[1] = pool_doubles(memory, p->f[0].order, 1);
    v->values = pool_doubles(memory, count, 1);
    NB_TRY(pool_status(memory, error));
    for (double shift = NAN; v->done < count;) {
        NB_TRY(find_vector(v, &shift, error));
        NB_TRY(p->host->advance(p->host, (double)v->done / (double)count, error));
    }
    return NB_OK;
}

nb_status vectors_by_inversion(const vector_work *w, nb_error *error) {
    pool memory = {0};
    inverter v = {.w = w, .parts = {{.p = w->p, .part = 0}, {.p = w->p, .part = 1}}};
    const nb_status status = find_all(&v, &memory, error);
    shifted_close(&v.parts[0]);
    shifted_close(&v.parts[1]);
    pool_drain(&memory);
    return status;
}
