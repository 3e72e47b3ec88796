/* F - shift G of a chain, with the insides of equal stretches of nodes eliminated. Stretches of
 * about sqrt(n) nodes leave that many, so many bits cost little. */
#ifndef NB_VECTORS_COARSE_H
#define NB_VECTORS_COARSE_H

#include "maths/skyline.h"
#include "problem/chain.h"

typedef struct nb_coarse_layout {
    slong plain;  /* nodes before the first stretch; at least as many follow the last */
    slong length; /* of a stretch, in steps from one node that is kept to the next */
    slong stretches;
    slong nodes, order; /* that are kept */
} nb_coarse_layout;

/* So many rows at each end, and a node more, are all kept. */
nb_coarse_layout nb_coarse_lay_out(const nb_chain *chain, slong rows);

typedef struct nb_coarse {
    const nb_host_chain *chain;
    nb_coarse_layout layout;
    slong bits;
    acb_mat_t model;
    /* Row k: a whole stretch, with both its ends, where entry k of those two nodes is 1 and the
     * others are 0. */
    acb_mat_t shapes;
    nb_skyline factored;
} nb_coarse;

void nb_coarse_init(nb_coarse *c, const nb_host_chain *chain, nb_coarse_layout layout,
                    const arb_t shift, slong bits);
void nb_coarse_clear(nb_coarse *c);

#endif
