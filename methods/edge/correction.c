#include "correction.h"

#include <cblas.h>
#include <string.h>

enum {
    MOST_STEPS = 200,
    WORK_VECTORS = 4
};

nb_status corrector_open(corrector *c, const span *s, pool *memory, nb_error *error) {
    const form *f = &s->p->f[s->part];
    *c = (corrector){.s = s, .work = pool_doubles(memory, f->order, WORK_VECTORS)};
    NB_TRY(core_open(&c->core, s->p, s->part, s->rows, s->count + 1, memory, error));
    bool is_definite = false; /* as the search has found it */
    if (s->is_factored) {
        NB_TRY(core_factor(&c->core, s->shift, &is_definite, error));
    }
    c->images = s->p->has_g ? pool_doubles(memory, f->order, s->count) : s->vectors;
    NB_TRY(product_open(&c->product, f, memory, error));
    for (int k = 0; s->p->has_g && k < s->count; k++) {
        product_apply(&c->product, &s->p->g[s->part], f->order, s->vectors + k * f->order,
                      c->images + k * f->order);
    }
    return NB_OK;
}

void corrector_close(corrector *c) {
    core_close(&c->core);
    fourier_close(&c->product.fft);
}

/* x -= U W^T x. A residual loses the images, and a direction the vectors. */
static void leave_span(const corrector *c, int order, const double *u, const double *w, double *x) {
    const span *s = c->s;
    double *along = c->work + (WORK_VECTORS - 1) * (int64_t)order;
    cblas_dgemv(CblasColMajor, CblasTrans, order, s->count, 1, w, order, x, 1, 0, along, 1);
    cblas_dgemv(CblasColMajor, CblasNoTrans, order, s->count, -1, u, order, along, 1, 1, x, 1);
}

nb_status corrector_solve(const corrector *c, int k, double share, double *x, nb_error *error) {
    const pencil *p = c->s->p;
    const form *f = &p->f[c->s->part];
    const int order = (int)f->order;
    const double value = c->s->values[k];
    const double *vectors = c->s->vectors;
    double *residual = memcpy(c->work, x, (size_t)order * sizeof *x);
    double *direction = memset(residual + order, 0, (size_t)order * sizeof *x);
    double *image = direction + order;
    double *weighted = image + order;
    memset(x, 0, (size_t)order * sizeof *x);
    leave_span(c, order, c->images, vectors, residual);
    const double enough = share * share * careful_dot(residual, residual, order);
    double before = 1;
    for (int steps = 0; steps < MOST_STEPS && careful_dot(residual, residual, order) > enough;
         steps++) {
        NB_TRY(p->host->advance(p->host, 0, error));
        NB_TRY(core_invert(&c->core, value, residual, image, error));
        leave_span(c, order, vectors, c->images, image);
        const double now = careful_dot(residual, image, order);
        cblas_daxpby(order, 1, image, 1, now / before, direction, 1);
        before = now;
        product_apply(&c->product, f, order, direction, image);
        product_apply(&c->product, pencil_g(p, c->s->part), order, direction, weighted);
        cblas_daxpy(order, -value, weighted, 1, image, 1);
        leave_span(c, order, c->images, vectors, image);
        const double curvature = careful_dot(direction, image, order);
        if (!(curvature > 0 && now > 0)) {
            break;
        }
        cblas_daxpy(order, now / curvature, direction, 1, x, 1);
        cblas_daxpy(order, -now / curvature, image, 1, residual, 1);
    }
    return NB_OK;
}
