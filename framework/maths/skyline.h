/* L D L* of a Hermitian matrix whose rows start near the diagonal, in Arb's floats. It does not
 * pivot, so the bits must allow for the growth. */
#ifndef NB_MATHS_SKYLINE_H
#define NB_MATHS_SKYLINE_H

#include <acb.h>
#include <stdbool.h>

typedef struct nb_skyline {
    slong order, bits;
    slong *starts;   /* of each row in the entries, and of the end */
    acb_ptr entries; /* up to the diagonal; once it is factored, conj(L) and then 1/D */
} nb_skyline;

typedef slong nb_first_column(const void *context, slong row);

/* All zero. The first columns must not descend. */
void nb_skyline_init(nb_skyline *m, slong order, nb_first_column *first, const void *context,
                     slong bits);
void nb_skyline_clear(nb_skyline *m);

static inline slong nb_skyline_first(const nb_skyline *m, slong row) {
    return row + 1 - (m->starts[row + 1] - m->starts[row]);
}

static inline acb_ptr nb_skyline_at(const nb_skyline *m, slong row, slong column) {
    return m->entries + m->starts[row + 1] - 1 - (row - column);
}

void nb_skyline_factor(const nb_skyline *m);
/* x = M^-1 x */
void nb_skyline_solve(const nb_skyline *m, acb_ptr x);
/* x = D^(-1/2) conj(L)^-1 x. For a Gram matrix, that turns a row into its orthonormal basis. */
void nb_skyline_whiten(const nb_skyline *m, acb_ptr x);
/* x = D^(1/2) L* x: coordinates in that basis. */
void nb_skyline_colour(const nb_skyline *m, acb_ptr x);

/* y += x . z over `count` entries, or -=. Radii are ignored. */
static inline void nb_add_dot(acb_t y, bool subtracts, acb_srcptr x, slong x_step, acb_srcptr z,
                              slong z_step, slong count, slong bits) {
    acb_approx_dot(y, y, subtracts, x, x_step, z, z_step, count, bits);
}

#endif
