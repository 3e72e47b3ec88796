/* The round trip over a stretch of shifts, as polynomials in x, which runs from -1 to 1:
 *
 *     U = R_left diag(exp(2 pi i p_left)) R_right diag(exp(2 pi i p_right))
 *
 * Both R are unitary with determinant 1. A shift is an eigenvalue when U has the eigenvalue 1. With
 * t the sum of all p, the count below it is offset + t - (the sum of U's phases in [0, 1) turns).
 */
#ifndef TRIP_PIECE_H
#define TRIP_PIECE_H

#include "common/accuracy.h"
#include "sampler.h"

#include <quadmath.h>

enum {
    TERMS = 25,
    CELL_TERMS = 8
};

/* shift = edge + sign (centre + radius x)^4, in which R is analytic up to an ordinary edge. */
typedef struct span {
    nb_real edge;
    int sign;
    long double centre, radius;
} span;

typedef struct piece {
    span shifts;
    int channels, terms;
    int64_t offset;
    double tolerance; /* in turns: a phase error that moves no eigenvalue by more than is allowed */
    bool is_rough;    /* doubles round by more, so each of its eigenvalues is only a guess */
    /* The p, by direction and channel, then t. */
    long double phases[2 * MAX_CHANNELS + 1][TERMS];
    double rounded[2 * MAX_CHANNELS + 1][CELL_TERMS]; /* the same, in a cell */
    /* By term, then by the direction in which it sends, row, column, and real or imaginary part. */
    double reflections[];
} piece;

static inline nb_real shift_at(span s, long double x) {
    const nb_real u = (nb_real)s.centre + (nb_real)s.radius * x;
    return s.edge + s.sign * (u * u) * (u * u);
}

static inline int reflection_count(int channels) {
    return 4 * channels * channels;
}

static inline size_t piece_size(int channels) {
    return sizeof(piece) + (size_t)(TERMS * reflection_count(channels)) * sizeof(double);
}

/* Where the samples of a piece come from. */
typedef struct source {
    const nb_chain *chain;
    const sampler *sampler;
    const model *model;
    int lingering; /* modes of each direction */
} source;

/* It moves no eigenvalue by more than a trace of the error that this scale allows. */
static inline nb_real nudge_for(const nb_chain *chain, nb_real scale) {
    return SHARE_OF_TRIP_STEP * scale * chain->least_g / 65536;
}

/* Null unless the fit moves no eigenvalue by more than its share, with this error_floor. The offset
 * is left at 0. *is_rough is set if doubles would round too much on all of the span. The fit then
 * need only come close to that rounding. */
piece *piece_fit(const source *from, span shifts, nb_real floor, bool *is_rough);
/* The same round trip between two values of t, with so few terms as will do. False if they are more
 * than CELL_TERMS. */
bool piece_restrict(const piece *p, long double from, long double to, piece *cell);

/* These two run on the vector units that nb_host.simd allows. */
void piece_count_at_ends(const piece *p, int simd, int64_t counts[2]);
/* The x of so many eigenvalues. */
void piece_solve(const piece *p, int simd, int64_t first, int count, long double *found);

#endif
