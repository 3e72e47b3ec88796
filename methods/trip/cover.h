/* Divides the indices among pieces that doubling has confirmed, runs of equal values, and doubling.
 */
#ifndef TRIP_COVER_H
#define TRIP_COVER_H

#include "piece.h"

/* What each of the fit, the cell and the solve may add to the error. */
#define TRIP_SHARE 2.5e-17

typedef struct segment {
    int64_t first, last;
    piece *piece;  /* or null */
    nb_real value; /* of all, if there is no piece; NaN if doubling is to find them */
} segment;

typedef struct cover {
    const nb_host *host;
    const nb_chain *chain;
    nb_real extremes[2]; /* as levels */
    segment *segments;   /* ascending */
    size_t count;
} cover;

/* What the error at this level is measured against: itself, unless the matrix is indefinite. */
static inline nb_real cover_scale(const cover *c, nb_real level) {
    return c->extremes[0] < 0 && c->extremes[1] > 0 ? fmaxq(-c->extremes[0], c->extremes[1])
                                                    : fabsq(level);
}

/* The host and the chain must be set. Whatever the outcome, the caller clears it. */
nb_status cover_build(cover *c, nb_error *error);
void cover_clear(cover *c);
/* Adds the segments that have pieces, in any order. */
nb_status cover_with_pieces(cover *c, nb_error *error);
bool cover_add(cover *c, segment added);

#endif
