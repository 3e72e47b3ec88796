#include "maths/skyline.h"

void nb_skyline_init(nb_skyline *m, slong order, nb_first_column *first, const void *context,
                     slong bits) {
    *m = (nb_skyline){order, bits, flint_calloc((size_t)order + 1, sizeof(slong)), NULL};
    for (slong row = 0; row < order; row++) {
        m->starts[row + 1] = m->starts[row] + row + 1 - first(context, row);
    }
    m->entries = _acb_vec_init(m->starts[order]);
}

void nb_skyline_clear(nb_skyline *m) {
    _acb_vec_clear(m->entries, m->starts[m->order]);
    flint_free(m->starts);
}

static void scale(acb_t x, const arb_t factor, slong bits) {
    acb_mul_arb(x, x, factor, bits);
    acb_get_mid(x, x);
}

static arb_ptr inverse_pivot(const nb_skyline *m, slong row) {
    return acb_realref(nb_skyline_at(m, row, row));
}

void nb_skyline_factor(const nb_skyline *m) {
    acb_t term;
    acb_init(term);
    for (slong row = 0; row < m->order; row++) {
        const slong first = nb_skyline_first(m, row);
        acb_ptr own = nb_skyline_at(m, row, first);
        acb_ptr diagonal = nb_skyline_at(m, row, row);
        for (slong k = first + 1; k < row; k++) {
            nb_add_dot(own + k - first, true, own, 1, nb_skyline_at(m, k, first), 1, k - first,
                       m->bits);
        }
        for (slong k = first; k < row; k++) {
            acb_conj(term, own + k - first);
            scale(term, inverse_pivot(m, k), m->bits);
            nb_add_dot(diagonal, true, own + k - first, 1, term, 1, 1, m->bits);
            acb_swap(own + k - first, term);
        }
        arf_ptr pivot = arb_midref(acb_realref(diagonal));
        arf_ui_div(pivot, 1, pivot, m->bits, ARF_RND_DOWN);
        arb_zero(acb_imagref(diagonal));
    }
    acb_clear(term);
}

/* x = conj(L)^-1 x */
static void substitute(const nb_skyline *m, acb_ptr x) {
    for (slong row = 1; row < m->order; row++) {
        const slong first = nb_skyline_first(m, row);
        nb_add_dot(x + row, true, nb_skyline_at(m, row, first), 1, x + first, 1, row - first,
                   m->bits);
    }
}

void nb_skyline_solve(const nb_skyline *m, acb_ptr x) {
    for (slong row = 0; row < m->order; row++) {
        acb_conj(x + row, x + row);
    }
    substitute(m, x);
    for (slong row = 0; row < m->order; row++) {
        acb_conj(x + row, x + row);
        scale(x + row, inverse_pivot(m, row), m->bits);
    }
    for (slong row = m->order - 1; row > 0; row--) {
        for (slong k = nb_skyline_first(m, row); k < row; k++) {
            nb_add_dot(x + k, true, nb_skyline_at(m, row, k), 1, x + row, 1, 1, m->bits);
        }
    }
}

/* Only the last bits of a double depend on these roots. */
static void scale_by_roots(const nb_skyline *m, acb_ptr x, bool of_inverses) {
    const slong bits = 64;
    arb_t root;
    arb_init(root);
    for (slong row = 0; row < m->order; row++) {
        (of_inverses ? arb_sqrt : arb_rsqrt)(root, inverse_pivot(m, row), bits);
        scale(x + row, root, bits);
    }
    arb_clear(root);
}

void nb_skyline_whiten(const nb_skyline *m, acb_ptr x) {
    substitute(m, x);
    scale_by_roots(m, x, true);
}

void nb_skyline_colour(const nb_skyline *m, acb_ptr x) {
    for (slong row = 1; row < m->order; row++) {
        for (slong k = nb_skyline_first(m, row); k < row; k++) {
            nb_add_dot(x + k, false, nb_skyline_at(m, row, k), 1, x + row, 1, 1, m->bits);
        }
    }
    scale_by_roots(m, x, false);
}
