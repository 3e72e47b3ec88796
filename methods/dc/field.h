/* The multipole method for sum_j row_j / (x_j - t), by Chebyshev interpolation. Towards what is
 * far, a box is replaced by charges on its nodes; and what is far is known by its values there. */
#ifndef DC_FIELD_H
#define DC_FIELD_H

#include "boxes.h"
#include "kernel.h"
#include "work.h"

/* Starts zeroed but for the first two, and keeps its memory from one layout to the next. */
typedef struct field {
    const nb_host *host;
    const kernels *kernels;
    boxes boxes;
    int order;                /* the number of nodes */
    int width;                /* of the rows of the current pass */
    double nodes[MOST_NODES]; /* in [0, 1] */
    double barycentric[MOST_NODES], ones[MOST_POINTS];
    double to_series[MOST_NODES][MOST_NODES]; /* from values on the nodes to a Chebyshev series */
    double *charges;
    size_t capacity;
    pool memory;
} field;

/* The rows on the nodes of one box. */
typedef struct block {
    double *rows[MOST_NODES];
} block;

/* What a pass does at the leaves. The first two add to their rows. */
typedef struct pass {
    void (*gather)(void *context, const box *leaf, const block *charges);
    void (*emit)(void *context, const box *leaf, const targets *t, double *const *rows);
    bool (*finish)(void *context, const box *leaf, const block *far);
    void *context;
    int width;
} pass;

/* Chooses the boxes, and as many nodes as the strength of z needs. */
nb_status field_lay_out(field *f, const double *poles, const double *z, int count, nb_error *error);
/* It fails if a finish does. */
nb_status field_run(field *f, const pass *p, nb_error *error);
void field_close(field *f);

/* The nodes of a box, with unit weights. Their places are put in `at`. */
sources field_nodes(const field *f, const box *b, double *at);
block field_charges(const field *f, int index);
/* a[j MOST_POINTS + k] = w_j L_k(x_j), in that box. */
void field_interpolate(const field *f, const box *b, sources s, double *a);
/* Adds the field of the charges of a box to the rows of the targets. */
void field_emit(const field *f, int index, const targets *t, double *const *rows);

/* Repeats the last target up to the padded count. */
static inline void pad_targets(targets *t) {
    for (int i = t->count; i < padded(t->count); i++) {
        t->origins[i] = t->origins[i - 1];
        t->offsets[i] = t->offsets[i - 1];
    }
}

#endif
