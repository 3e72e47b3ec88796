/* Divides the indices among pieces that doubling has confirmed, runs of equal values, and doubling.
 */
#ifndef TRIP_COVER_H
#define TRIP_COVER_H

#include "common/accuracy.h"
#include "piece.h"

typedef struct segment {
    int64_t first, last;
    piece *piece;     /* or null */
    nb_real value;    /* of all, if there is no piece; NaN if doubling is to find them */
    double bounds[2]; /* on its values, so that rounding leaves the segments in order */
} segment;

typedef struct cover {
    const nb_host *host;
    const nb_chain *chain;
    nb_real extremes[2]; /* as shifts */
    segment *segments;   /* ascending */
    size_t count;
} cover;

static inline nb_real cover_scale(const cover *c, nb_real shift) {
    return error_scale(shift, error_floor(c->extremes[0], c->extremes[1]));
}

typedef struct indices {
    int64_t below, last;
} indices;

static inline bool is_among(indices range, int64_t j) {
    return range.below >= 0 && range.below < j && j <= range.last;
}

/* Of the eigenvalues that two counts prove to lie between these shifts, to full accuracy. */
indices indices_near(const cover *c, nb_real low, nb_real high);
/* The host and the chain must be set. Whatever the outcome, the caller clears it. */
nb_status cover_build(cover *c, nb_error *error);
void cover_clear(cover *c);
/* Adds the segments that have pieces, in any order. */
nb_status cover_with_pieces(cover *c, nb_error *error);
bool cover_add(cover *c, segment added);

#endif
