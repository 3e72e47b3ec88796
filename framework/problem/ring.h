/* A ring is a band, once its sites are numbered 1, n, 2, n-1, ...: twice as wide, with twice the
 * period, and closed in its corners. */
#ifndef NB_PROBLEM_RING_H
#define NB_PROBLEM_RING_H

#include "load/open_symbol.h"

/* Before a symbol's text, it stands for --ring. */
#define NB_RING_OF "ring of "

const char *nb_without_ring(const char *spec);

/* If either is a ring, replaces both by matrices that a method can take. g may be null. *is_folded
 * says whether the sites are then renumbered. */
nb_status nb_close_rings(nb_open_symbol *f, nb_open_symbol *g, bool *is_folded, nb_error *error);

static inline int64_t nb_site_at(int64_t place, int64_t n) {
    return place % 2 == 0 ? place / 2 : n - 1 - place / 2;
}

#endif
