#include "vectors/coarse.h"

#include "base/array.h"

#include <math.h>

enum {
    SHORTEST_STRETCH = 4
};

nb_coarse_layout nb_coarse_lay_out(const nb_chain *chain, slong rows) {
    nb_coarse_layout layout = {.plain = rows / chain->width + 3};
    const slong steps = nb_max(0, chain->nodes - 2 * layout.plain - 1);
    /* Finding the shapes costs several times as much for each node. */
    layout.length = nb_max(SHORTEST_STRETCH, (slong)sqrt((double)steps / 2));
    layout.stretches = steps / layout.length;
    layout.nodes = chain->nodes - layout.stretches * (layout.length - 1);
    layout.order = chain->n - (chain->nodes - layout.nodes) * chain->width;
    return layout;
}

/* A chain of so many nodes, from this row on. */
typedef struct window {
    const nb_coarse *c;
    slong nodes, start;
} window;

static slong first_column(const void *context, slong row) {
    const window *w = context;
    const nb_chain *chain = &w->c->chain->visible;
    const slong node = nb_min(w->nodes, (w->start + row - chain->head) / chain->width);
    return node < 1 ? 0 : nb_max(0, chain->head + (node - 1) * chain->width - w->start);
}

static void fill(nb_skyline *m, window w, slong order) {
    const nb_chain *chain = &w.c->chain->visible;
    nb_skyline_init(m, order, first_column, &w, w.c->bits);
    for (slong row = 0; row < order; row++) {
        for (slong column = nb_skyline_first(m, row); column <= row; column++) {
            /* A node stands for the model's first, unless it is the last. */
            const slong node = nb_max(0, w.start + column - chain->head) / chain->width;
            const slong left_out = node >= w.nodes - 1 ? nb_max(0, w.nodes - 2) : node;
            const slong shift = w.start - left_out * chain->width;
            acb_set(nb_skyline_at(m, row, column),
                    acb_mat_entry(w.c->model, row + shift, column + shift));
        }
    }
}

/* Row i of the block that joins a node to the one before it. */
static acb_srcptr joint(const nb_coarse *c, slong i) {
    const nb_chain *chain = &c->chain->visible;
    return acb_mat_entry(c->model, chain->head + chain->width + i, chain->head);
}

static void find_shapes(const nb_coarse *c) {
    const slong w = c->chain->visible.width;
    const slong inner = (c->layout.length - 1) * w;
    nb_skyline inside;
    fill(&inside, (window){c, c->layout.length + 2, c->chain->visible.head}, inner);
    nb_skyline_factor(&inside);
    for (slong k = 0; k < 2 * w; k++) {
        acb_ptr shape = acb_mat_entry(c->shapes, k, 0);
        acb_one(shape + (k < w ? k : inner + k));
        for (slong i = 0; i < w; i++) {
            acb_ptr force = shape + (k < w ? w : inner) + i;
            acb_neg(force, k < w ? joint(c, i) + k : joint(c, k - w) + i);
            if (k >= w) {
                acb_conj(force, force);
            }
        }
        nb_skyline_solve(&inside, shape + w);
    }
    nb_skyline_clear(&inside);
}

/* What the inside adds to the rows of both ends, in place of the joint between them. */
static void add_stretches(const nb_coarse *c) {
    const slong w = c->chain->visible.width;
    const slong inner = (c->layout.length - 1) * w;
    acb_ptr term = _acb_vec_init(w + 1);
    acb_ptr sum = term + w;
    for (slong i = 0; i < 2 * w; i++) {
        for (slong k = 0; k < w; k++) {
            (i < w ? acb_conj : acb_set)(term + k, i < w ? joint(c, k) + i : joint(c, i - w) + k);
        }
        for (slong k = 0; k <= i; k++) {
            acb_approx_dot(sum, NULL, 0, term, 1, acb_mat_entry(c->shapes, k, i < w ? w : inner), 1,
                           w, c->bits);
            for (slong s = 0; s < c->layout.stretches; s++) {
                const slong start = c->chain->visible.head + (c->layout.plain + s) * w;
                acb_ptr entry = nb_skyline_at(&c->factored, start + i, start + k);
                if (i >= w && k < w) {
                    acb_zero(entry);
                }
                acb_add(entry, entry, sum, c->bits);
                acb_get_mid(entry, entry);
            }
        }
    }
    _acb_vec_clear(term, w + 1);
}

void nb_coarse_init(nb_coarse *c, const nb_host_chain *chain, nb_coarse_layout layout,
                    const arb_t shift, slong bits) {
    const nb_chain *visible = &chain->visible;
    *c = (nb_coarse){.chain = chain, .layout = layout, .bits = bits};
    acb_mat_init(c->model, visible->order, visible->order);
    acb_mat_init(c->shapes, 2L * visible->width,
                 layout.stretches > 0 ? (layout.length + 1) * visible->width : 0);
    acb_mat_scalar_mul_arb(c->model, chain->models[1], shift, bits);
    acb_mat_sub(c->model, chain->models[0], c->model, bits);
    acb_mat_get_mid(c->model, c->model);
    fill(&c->factored, (window){c, layout.nodes, 0}, layout.order);
    if (layout.stretches > 0) {
        find_shapes(c);
        add_stretches(c);
    }
    nb_skyline_factor(&c->factored);
}

void nb_coarse_clear(nb_coarse *c) {
    acb_mat_clear(c->model);
    acb_mat_clear(c->shapes);
    nb_skyline_clear(&c->factored);
}
