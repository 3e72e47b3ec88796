/* Three passes of the multipole method: the roots; the z for which they are exact (Gu and
 * Eisenstat), without which the eigenvectors z_j / (pole_j - root_i) would not be orthogonal; and
 * the product. */
#include "secular.h"

#include "roots.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

nb_status secular_open(secular *e, const nb_host *host, int64_t most, pool *memory,
                       nb_error *error) {
    *e = (secular){
        .poles = pool_doubles(memory, most + 1, 1),
        .z = pool_doubles(memory, most, 1),
        .from = pool_take(memory, most, sizeof(double *)),
        .origins = pool_doubles(memory, most, 1),
        .offsets = pool_doubles(memory, most, 1),
        .to = pool_take(memory, most, sizeof(double *)),
        .weights = pool_doubles(memory, most + 1, 1),
        .scales = pool_doubles(memory, most, 1),
        .field = {.host = host, .kernels = host->simd > 0 ? &kernels_avx2 : &kernels_plain}};
    return pool_status(memory, error);
}

static void add_rows(secular *e, const box *leaf, const double *a, int count, double *const *out) {
    double *ones[MOST_POINTS];
    for (int j = 0; !e->is_on_rows && j < leaf->poles.count; j++) {
        ones[j] = e->field.ones;
    }
    e->field.kernels->combine(out, count, e->is_on_rows ? e->from + leaf->poles.first : ones,
                              leaf->poles.count, (matrix){a, 1, MOST_POINTS}, e->field.width);
}

static void gather_poles(void *context, const box *leaf, const block *charges) {
    secular *e = context;
    double a[MOST_POINTS * MOST_POINTS];
    field_interpolate(&e->field, leaf, secular_poles(e, leaf), a);
    add_rows(e, leaf, a, e->field.order, charges->rows);
}

static void emit_poles(void *context, const box *leaf, const targets *t, double *const *rows) {
    secular *e = context;
    double a[MOST_POINTS * MOST_POINTS];
    e->field.kernels->cauchy(t, secular_poles(e, leaf), a);
    add_rows(e, leaf, a, t->count, rows);
}

static double rise_of(const secular *e, int j) {
    return (e->origins[j] - e->poles[j]) + e->offsets[j];
}

/* log (root - t)/(pole - t) is the field of a unit density between the two. The integral of T_k is
 * T_(k+1)/(2k+2) - T_(k-1)/(2k-2), taken by divided differences, since the two may be very close.
 */
static void gather_gaps(void *context, const box *leaf, const block *charges) {
    const secular *e = context;
    const field *f = &e->field;
    double sum[MOST_NODES + 1] = {0};
    for (int j = leaf->poles.first; j < leaf->poles.first + leaf->poles.count; j++) {
        const double rise = rise_of(e, j);
        const double a = 2 * (e->poles[j] - leaf->low) / leaf->width - 1;
        const double b = a + 2 * rise / leaf->width;
        double at_b[2] = {b, 1};
        double divided[2] = {1, 0};
        for (int k = 1; k <= f->order; k++) {
            sum[k] += rise * divided[0];
            const double next[2] = {2 * b * at_b[0] - at_b[1],
                                    2 * a * divided[0] + (2 * at_b[0] - divided[1])};
            at_b[1] = at_b[0];
            divided[1] = divided[0];
            at_b[0] = next[0];
            divided[0] = next[1];
        }
    }
    for (int degree = 0; degree < f->order; degree++) {
        const double integral = degree == 0
                                    ? sum[1]
                                    : sum[degree + 1] / (2 * degree + 2) -
                                          (degree > 1 ? sum[degree - 1] / (2 * degree - 2) : 0);
        for (int k = 0; k < f->order; k++) {
            *charges->rows[k] += f->to_series[degree][k] * integral;
        }
    }
}

static void emit_gaps(void *context, const box *leaf, const targets *t, double *const *rows) {
    const secular *e = context;
    for (int j = leaf->poles.first; j < leaf->poles.first + leaf->poles.count; j++) {
        for (int i = 0; i < t->count; i++) {
            const double to_pole = (e->poles[j] - t->origins[i]) - t->offsets[i];
            const double to_root = (e->origins[j] - t->origins[i]) + e->offsets[j] - t->offsets[i];
            const double ratio = rise_of(e, j) / to_pole;
            *rows[i] += ratio > -0.5 ? log1p(ratio) : log(to_root / to_pole);
        }
    }
}

static void aim(const secular *e, const box *leaf, bool at_roots, targets *t) {
    t->count = leaf->poles.count;
    for (int i = 0; i < t->count; i++) {
        t->origins[i] = (at_roots ? e->origins : e->poles)[leaf->poles.first + i];
        t->offsets[i] = at_roots ? e->offsets[leaf->poles.first + i] : 0;
    }
    pad_targets(t);
}

/* At each pole or root i: the product of (root_j - t)/(pole_j - t) over all other j. */
static void multiply_ratios(const secular *e, const box *leaf, const block *far, bool at_roots,
                            double *products) {
    const field *f = &e->field;
    targets t;
    double logarithms[MOST_POINTS];
    double unused[MOST_POINTS];
    double *rows[MOST_POINTS];
    aim(e, leaf, at_roots, &t);
    far_values(f, leaf, far, &t, logarithms, unused);
    for (int i = 0; i < MOST_POINTS; i++) {
        products[i] = 1;
        rows[i] = &logarithms[i];
    }
    for (int i = leaf->near.first; i < leaf->near.first + leaf->near.count; i++) {
        const link l = f->boxes.links[i];
        const span from = f->boxes.items[l.box].poles;
        if (l.by_nodes) {
            field_emit(f, l.box, &t, rows);
        } else {
            f->kernels->ratios(&t, e->poles + from.first, e->origins + from.first,
                               e->offsets + from.first, from.count, leaf->poles.first - from.first,
                               products);
        }
    }
    for (int i = 0; i < t.count; i++) {
        products[i] *= exp(logarithms[i]);
    }
}

static bool find_weights(void *context, const box *leaf, const block *far) {
    const secular *e = context;
    double at_poles[MOST_POINTS];
    double at_roots[MOST_POINTS];
    multiply_ratios(e, leaf, far, false, at_poles);
    multiply_ratios(e, leaf, far, true, at_roots);
    bool holds = true;
    for (int i = 0; i < leaf->poles.count; i++) {
        const int j = leaf->poles.first + i;
        e->weights[j] = copysign(sqrt(rise_of(e, j) * at_poles[i]), e->z[j]);
        e->scales[j] = sqrt(rise_of(e, j) / at_roots[i]);
        holds = holds && isfinite(e->weights[j] + e->scales[j]);
    }
    return holds;
}

static bool turn_rows(void *context, const box *leaf, const block *far) {
    secular *e = context;
    const field *f = &e->field;
    double *const *rows = e->to + leaf->poles.first;
    targets t;
    double places[MOST_POINTS];
    double a[MOST_POINTS * MOST_POINTS];
    aim(e, leaf, true, &t);
    for (int i = 0; i < t.count; i++) {
        places[i] = (t.origins[i] - leaf->low) + t.offsets[i];
        memset(rows[i], 0, (size_t)f->width * sizeof(double));
    }
    field_interpolate(f, leaf, (sources){t.count, leaf->low, places, f->ones}, a);
    f->kernels->combine(rows, t.count, far->rows, f->order, (matrix){a, MOST_POINTS, 1}, f->width);
    for (int i = leaf->near.first; i < leaf->near.first + leaf->near.count; i++) {
        const link l = f->boxes.links[i];
        if (l.by_nodes) {
            field_emit(f, l.box, &t, rows);
        } else {
            emit_poles(e, &f->boxes.items[l.box], &t, rows);
        }
    }
    for (int i = 0; i < t.count; i++) {
        cblas_dscal(f->width, e->scales[leaf->poles.first + i], rows[i], 1);
    }
    return true;
}

nb_status secular_solve(secular *e, int count, int width, nb_error *error) {
    for (int j = 0; j < count; j++) {
        e->weights[j] = e->z[j] * e->z[j];
    }
    e->weights[count] = 0;
    e->is_on_rows = false;
    NB_TRY(field_lay_out(&e->field, e->poles, e->z, count, error));
    NB_TRY(field_run(&e->field, &(pass){gather_poles, emit_poles, roots_find, e, 1}, error));
    if (width == 0) {
        return NB_OK;
    }
    NB_TRY(field_run(&e->field, &(pass){gather_gaps, emit_gaps, find_weights, e, 1}, error));
    e->is_on_rows = true;
    return field_run(&e->field, &(pass){gather_poles, emit_poles, turn_rows, e, padded(width)},
                     error);
}
