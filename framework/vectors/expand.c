/* A stretch of the vector is a sum of shapes, with terms that may be far larger than itself. In an
 * orthonormal basis of the shapes nothing cancels, so that sum is a product in doubles. */
#include "vectors/expand.h"

#include "base/array.h"

#include <cblas.h>
#include <stdlib.h>

/* x = L^T x */
static void apply_filter(const nb_coarse *c, acb_ptr x, slong count) {
    const arb_poly_struct *filter = c->chain->filter;
    for (slong i = 0; i < count; i++) {
        for (slong lag = 1; lag < nb_min(filter->length, count - i); lag++) {
            acb_addmul_arb(x + i, x + i + lag, filter->coeffs + lag, c->bits);
        }
    }
}

static void round_entries(acb_srcptr x, slong count, int halves, double *rounded, slong step) {
    for (slong i = 0; i < count; i++) {
        for (int half = 0; half < halves; half++) {
            const arb_struct *part = half == 0 ? acb_realref(x + i) : acb_imagref(x + i);
            /* Subnormal numbers would only slow the product. */
            const bool is_tiny = arf_cmpabs_2exp_si(arb_midref(part), -900) < 0;
            rounded[i * step * halves + half] =
                is_tiny ? 0 : arf_get_d(arb_midref(part), ARF_RND_NEAR);
        }
    }
}

static slong from_the_start(const void *context, slong row) {
    (void)context;
    (void)row;
    return 0;
}

/* Factors the Gram matrix of the filtered shapes, and rounds their orthonormal basis. */
static void find_basis(const nb_coarse *c, nb_skyline *gram, int halves, double *basis) {
    const slong columns = acb_mat_nrows(c->shapes);
    const slong rows = c->layout.length * c->chain->visible.width;
    acb_ptr copy = _acb_vec_init(nb_max(rows, columns));
    acb_t least;
    acb_init(least);
    /* The filter may leave the shapes dependent. */
    acb_one(least);
    acb_mul_2exp_si(least, least, -200);
    for (slong i = 0; i < columns; i++) {
        apply_filter(c, acb_mat_entry(c->shapes, i, 0), acb_mat_ncols(c->shapes));
        for (slong row = 0; row < rows; row++) {
            acb_conj(copy + row, acb_mat_entry(c->shapes, i, row));
        }
        for (slong k = 0; k <= i; k++) {
            acb_approx_dot(nb_skyline_at(gram, i, k), k == i ? least : NULL, 0, copy, 1,
                           acb_mat_entry(c->shapes, k, 0), 1, rows, c->bits);
        }
    }
    nb_skyline_factor(gram);
    for (slong row = 0; row < rows; row++) {
        for (slong k = 0; k < columns; k++) {
            acb_set(copy + k, acb_mat_entry(c->shapes, k, row));
        }
        nb_skyline_whiten(gram, copy);
        round_entries(copy, columns, halves, basis + row * halves, rows);
    }
    acb_clear(least);
    _acb_vec_clear(copy, nb_max(rows, columns));
}

static void fill_stretches(const nb_coarse *c, const nb_skyline *gram, acb_srcptr ends, int halves,
                           const double *basis, double *weights, double *vector) {
    const int w = c->chain->visible.width;
    const int rows = (int)c->layout.length * w;
    const int count = (int)c->layout.stretches;
    acb_ptr pair = _acb_vec_init(2L * w);
    for (slong s = 0; s < count; s++) {
        _acb_vec_set(pair, ends + s * w, 2L * w);
        nb_skyline_colour(gram, pair);
        round_entries(pair, 2L * w, halves, weights + s * 2 * w * halves, 1);
    }
    _acb_vec_clear(pair, 2L * w);
    if (halves == 1) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, count, 2 * w, 1, basis, rows,
                    weights, 2 * w, 0, vector, rows);
    } else {
        cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, count, 2 * w,
                    (const double[]){1, 0}, basis, rows, weights, 2 * w, (const double[]){0, 0},
                    vector, rows);
    }
}

nb_status nb_expand_vectors(const nb_coarse *c, acb_ptr const *solutions, int64_t count, int halves,
                            double *vectors, nb_error *error) {
    const nb_chain *chain = &c->chain->visible;
    const nb_coarse_layout *layout = &c->layout;
    const slong w = chain->width;
    const slong before = layout->stretches > 0 ? chain->head + layout->plain * w : 0;
    const slong after = layout->order - before - layout->stretches * w;
    const slong area = 2 * w * w * layout->length * halves;
    double *basis = calloc((size_t)(area + 2 * w * layout->stretches * halves), sizeof *basis);
    if (basis == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    nb_skyline gram;
    nb_skyline_init(&gram, 2 * w, from_the_start, NULL, c->bits);
    if (layout->stretches > 0) {
        find_basis(c, &gram, halves, basis);
    }
    for (int64_t k = 0; k < count; k++) {
        double *vector = vectors + k * chain->n * halves;
        if (layout->stretches > 0) {
            fill_stretches(c, &gram, solutions[k] + before, halves, basis, basis + area,
                           vector + before * halves);
        }
        apply_filter(c, solutions[k], layout->order);
        round_entries(solutions[k], before, halves, vector, 1);
        round_entries(solutions[k] + layout->order - after, after, halves,
                      vector + (chain->n - after) * halves, 1);
    }
    nb_skyline_clear(&gram);
    free(basis);
    return NB_OK;
}
