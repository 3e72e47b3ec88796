/* Stable symmetric elimination in a dense block, some of whose rows must stay. */
#ifndef CAUCHY_FRONT_H
#define CAUCHY_FRONT_H

#include "work.h"

/* Before an elimination, `row` is rotated with `partner` and then changes places with the last. */
typedef struct pivot {
    int row, partner;
    double cosine, sine;
} pivot;

typedef struct front {
    int order;
    int kept; /* the first rows, which hold the Schur complement; the later ones hold the factor */
    int negative;
    double *entries;
    pivot *pivots;
    double *values; /* of a solve */
    pool memory;
} front;

/* Eliminates all rows but the first `coupled`, and those that would let the entries grow far beyond
 * `size`, which wait for a larger front. */
void front_eliminate(front *f, int coupled, double size);
/* The two halves of a solve, on its values. Between them, the kept ones become unknowns. */
void front_forward(const front *f);
void front_backward(const front *f);

#endif
