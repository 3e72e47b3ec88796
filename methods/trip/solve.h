/* Counts and eigenvalues from a round trip with any number of channels, in either precision. The
 * file that includes this first defines the type `real`, and `phase_terms` for a series of them. */
#ifndef TRIP_SOLVE_H
#define TRIP_SOLVE_H

#include "counts.h"
#include "lanes.h"

#include <float.h>
#include <tgmath.h>

enum {
    AT_ONCE = 128, /* eigenvalues that share a grid of counts */
    MOST_STEPS = 300
};

/* At two places, since long double waits for each sum and loads each term slowly. */
static void horner(const real *c, int terms, real x, real y, real sums[2]) {
    real at_x = 0;
    real at_y = 0;
    for (int k = terms - 1; k >= 0; k--) {
        at_x = at_x * x + c[k];
        at_y = at_y * y + c[k];
    }
    sums[0] = at_x;
    sums[1] = at_y;
}

/* Newton's method, kept in a bracket. Beyond the piece, it gives the nearer end. */
static real place_of(const piece *p, real t) {
    const real *c = phase_terms(p, 2 * p->channels);
    real ends[2] = {-1, 1};
    real x = fmax((real)-1, fmin((real)1, (t - c[0]) / c[1]));
    for (int step = 0; step < 70; step++) {
        real value = 0;
        real slope = 0;
        for (int k = p->terms - 1; k >= 0; k--) {
            slope = slope * x + value;
            value = value * x + c[k];
        }
        ends[value > t] = x;
        if (fabs(value - t) <= p->tolerance / 4 || ends[0] == ends[1]) {
            break;
        }
        x -= (value - t) / slope;
        x = x > ends[0] && x < ends[1] ? x : (ends[0] + ends[1]) / 2;
    }
    return x;
}

typedef struct end {
    real x;
    int64_t count;
    double determinant, weight;
} end;

/* At up to PLACES ends, whose x is set. */
static void count_at_ends(const piece *p, int simd, int count, end *ends) {
    places at;
    real t[PLACES];
    for (int i = 0; i < PLACES; i++) {
        at.x[i] = i < count ? (double)ends[i].x : 0;
        t[i] = 0;
    }
    for (int c = 0; c < 2 * p->channels; c++) {
        real phases[PLACES] = {0};
        for (int i = 0; i < count; i += 2) {
            horner(phase_terms(p, c), p->terms, ends[i].x, ends[i + (i + 1 < count)].x, phases + i);
        }
        for (int i = 0; i < PLACES; i++) {
            const real phase = phases[i];
            at.phases[c][i] = (double)(phase - nearest_whole((double)phase));
            t[i] += phase;
        }
    }
    count_at_places(p, simd, &at);
    for (int i = 0; i < count; i++) {
        ends[i] = (end){ends[i].x, p->offset + (int64_t)nearest_whole((double)t[i] - at.turns[i]),
                        at.determinant[i], 1};
    }
}

typedef struct search {
    end ends[2];
    real tolerance;
    int place, step, last_side;
} search;

static bool is_over(const search *s) {
    return s->step == MOST_STEPS || !(s->ends[1].x - s->ends[0].x > s->tolerance);
}

/* The secant is on the determinant's root, so a repeated eigenvalue is as quick as a simple one. */
static real next_trial(const search *s) {
    const end *ends = s->ends;
    const int64_t roots = ends[1].count - ends[0].count;
    const double ratio = ends[1].determinant / ends[0].determinant;
    const bool bisects = (roots > 1 || s->step > 20) && s->step % 3 == 0;
    const double share = bisects ? 0.5
                                 : 1 / (1 + (roots > 1 ? pow(ratio, 1 / (double)roots) : ratio) *
                                                ends[1].weight / ends[0].weight);
    const real x = ends[0].x + (ends[1].x - ends[0].x) * share;
    const real least = ends[0].x + s->tolerance / 2;
    const real most = ends[1].x - s->tolerance / 2;
    return x > most ? most : (x > least ? x : least);
}

static void take_in(search *s, int64_t j, end made) {
    const int side = made.count >= j;
    /* After Anderson and Bjorck: an end that stays loses weight. */
    if (side == s->last_side && s->ends[1].count - s->ends[0].count == 1) {
        const double factor = 1 - made.determinant / s->ends[side].determinant;
        s->ends[!side].weight *= factor > 0 ? factor : 0.5;
    }
    s->ends[side] = made;
    s->last_side = side;
    s->step++;
}

/* Eigenvalue j has a t between j - offset and that plus channels - 1. The grid has a count just
 * below each whole t, from that of the first on. */
static search start_search(const piece *p, const end *grid, int64_t first, int place) {
    int above = place + 1;
    while (above < place + p->channels && grid[above].count < first + place) {
        above++;
    }
    const real x = grid[place].x;
    /* The tolerance of a rough piece is that of its smallest value, which x cannot resolve. */
    const real tolerance =
        p->is_rough ? (real)(LDBL_EPSILON +
                             SHARE_OF_TRIP_STEP / 4 * fabs(p->shifts.centre / p->shifts.radius + x))
                    : (grid[place + p->channels].x - x) * p->tolerance / p->channels;
    return (search){{grid[above - 1], grid[above]}, tolerance, place, 0, -1};
}

static void solve_on_grid(const piece *p, int simd, int64_t first, int count, real *found) {
    end grid[AT_ONCE + MAX_CHANNELS] = {{0}};
    const int points = count + p->channels;
    for (int i = 0; i < points; i++) {
        grid[i].x = place_of(p, (real)(first + i - p->offset) - 0.01);
    }
    for (int i = 0; i < points; i += PLACES) {
        count_at_ends(p, simd, points - i < PLACES ? points - i : PLACES, grid + i);
    }
    search searches[PLACES];
    for (int started = 0, open = 0; started < count || open > 0;) {
        end trials[PLACES];
        while (open < PLACES && started < count) {
            searches[open++] = start_search(p, grid, first, started++);
        }
        for (int i = 0; i < open; i++) {
            trials[i].x = next_trial(&searches[i]);
        }
        count_at_ends(p, simd, open, trials);
        for (int i = open - 1; i >= 0; i--) {
            search *s = &searches[i];
            take_in(s, first + s->place, trials[i]);
            if (is_over(s)) {
                found[s->place] = (s->ends[0].x + s->ends[1].x) / 2;
                *s = searches[--open];
            }
        }
    }
}

/* The x of so many eigenvalues. None depends on the others. */
static void solve(const piece *p, int simd, int64_t first, int count, real *found) {
    for (int i = 0; p->channels == 1 && i < count; i++) {
        found[i] = place_of(p, (real)(first + i - p->offset));
    }
    for (int i = 0; p->channels > 1 && i < count; i += AT_ONCE) {
        solve_on_grid(p, simd, first + i, count - i < AT_ONCE ? count - i : AT_ONCE, found + i);
    }
}

#endif
