/* Samples the round trip at Chebyshev points, and keeps it if its series have converged. */
#include "piece.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>

#define PHASE_ROUNDING 4e-19L /* a few last bits of long double */
#define ENTRY_ROUNDING 1e-16L /* the reflections are kept in doubles */
#define TRIP_ROUNDING 4e-16   /* of the product U, for each channel */
#define MOST_TOLERANCE 1e-3   /* far below one turn, so that eigenvalues keep their order */
#define RATE_KEPT 0.8         /* the rate may dip between the nodes */
#define ROUGH_BELOW 2         /* a tolerance, over the least rounding, that few fits meet */
#define ROUGH_ERROR 4         /* what a rough fit may miss by, over the same */

enum {
    DEGREE = TERMS - 1,
    MIDDLE = DEGREE / 2
};

typedef struct samples {
    int channels;
    nb_real shifts[TERMS];
    sample taken[TERMS];
    nb_real phases[2 * MAX_CHANNELS][TERMS];
} samples;

/* What all fits share. The nodes ascend. */
static struct {
    long double nodes[TERMS];
    long double series[TERMS][MIDDLE + 1]; /* a Chebyshev term, from the lower half of the values */
    long double powers[TERMS][TERMS];      /* of x, in each Chebyshev polynomial */
} basis;

static void make_basis(void) {
    for (int k = 0; k < TERMS; k++) {
        basis.nodes[k] = (long double)sinq(NB_PI * (k - MIDDLE) / DEGREE);
    }
    for (int k = 0; k < TERMS; k++) {
        for (int node = 0; node <= MIDDLE; node++) {
            const int turn = k * (DEGREE - node) % (2 * DEGREE);
            const int copies = (k % DEGREE == 0 ? 1 : 2) * (node % MIDDLE == 0 ? 1 : 2);
            basis.series[k][node] = basis.nodes[abs(DEGREE - turn)] * copies / (2 * DEGREE);
        }
        for (int i = 0; i <= k; i++) {
            basis.powers[k][i] =
                k < 2 ? i == k
                      : (i > 0 ? 2 * basis.powers[k - 1][i - 1] : 0) - basis.powers[k - 2][i];
        }
    }
}

/* Makes the angles continuous, and moves the determinant of each R into the p. */
static void find_phases(samples *s, int direction, nb_real periods) {
    const int q = s->channels;
    const nb_real per_turn = 1 / (2 * NB_PI);
    for (int node = 0; node < TERMS; node++) {
        nb_real *angles = s->taken[node].angles[direction];
        for (int c = 0; node > 0 && c <= q; c++) {
            const double jump = (double)s->taken[node - 1].angles[direction][c] - (double)angles[c];
            angles[c] += 2 * NB_PI * rint(jump / (2 * M_PI));
        }
        const nb_real share = angles[q] / q;
        for (int c = 0; c < q; c++) {
            s->phases[direction * q + c][node] = (periods * angles[c] + share) * per_turn;
        }
        const long double complex turn = cexpl(-(long double)share * (long double complex)I);
        for (int i = 0; i < q * q; i++) {
            s->taken[node].r[direction][i] *= turn;
        }
    }
}

/* U's phases rise at least as fast as the slowest p of one direction and of the other, together.
 * That gives the least and the largest tolerance along the span. */
static void bound_tolerance(const samples *s, nb_real floor, double bounds[2]) {
    const int q = s->channels;
    bounds[0] = MOST_TOLERANCE;
    bounds[1] = 0;
    for (int node = 1; node < TERMS; node++) {
        const double step = (double)(s->shifts[node] - s->shifts[node - 1]);
        double slowest[2] = {INFINITY, INFINITY};
        for (int c = 0; c < 2 * q; c++) {
            const nb_real rise = s->phases[c][node] - s->phases[c][node - 1];
            slowest[c / q] = fmin(slowest[c / q], (double)rise / step);
        }
        const double scale = (double)fminq(error_scale(s->shifts[node - 1], floor),
                                           error_scale(s->shifts[node], floor));
        const double own = SHARE_OF_TRIP_STEP * RATE_KEPT * scale * (slowest[0] + slowest[1]);
        bounds[0] = fmin(bounds[0], own);
        bounds[1] = fmax(bounds[1], own);
    }
}

/* The polynomial through the values, in powers of x, plus a constant. Returns its error. */
static double interpolate(const long double *values, long double constant, long double rounding,
                          long double *powers) {
    long double halves[2][MIDDLE + 1];
    long double series[TERMS];
    long double size = 0;
    for (int node = 0; node <= MIDDLE; node++) {
        halves[0][node] = values[node] + values[DEGREE - node];
        halves[1][node] = values[node] - values[DEGREE - node];
    }
    for (int k = 0; k < TERMS; k++) {
        long double sum = 0;
        for (int node = 0; node <= MIDDLE; node++) {
            sum += basis.series[k][node] * halves[k % 2][node];
        }
        series[k] = sum;
    }
    for (int i = 0; i < TERMS; i++) {
        long double sum = 0;
        for (int k = DEGREE - i % 2; k >= i; k -= 2) {
            sum += series[k] * basis.powers[k][i];
        }
        powers[i] = i == 0 ? sum + constant : sum;
        size += fabsl(powers[i]);
    }
    return (double)(2 * (fabsl(series[DEGREE - 1]) + fabsl(series[DEGREE])) + size * rounding);
}

/* Each is less a whole number. */
static double fit_phases(const samples *s, piece *p) {
    const int q = p->channels;
    double error = 0;
    for (int c = 0; c < 2 * q; c++) {
        const nb_real middle = s->phases[c][MIDDLE];
        long double values[TERMS];
        for (int node = 0; node < TERMS; node++) {
            values[node] = (long double)(s->phases[c][node] - middle);
        }
        const double own = interpolate(values, (long double)(middle - rintq(middle)),
                                       PHASE_ROUNDING, p->phases[c]);
        error = own <= error ? error : own;
        for (int k = 0; k < TERMS; k++) {
            p->phases[2L * q][k] += p->phases[c][k];
        }
    }
    return error;
}

static bool fit_series(const samples *s, double tolerance, piece *p) {
    const int q = p->channels;
    /* What is left for the reflections. */
    const double room = (2 * M_PI * (tolerance - 2 * fit_phases(s, p)) - TRIP_ROUNDING * q) / 2;
    double squares = 0;
    for (int i = 0; i < reflection_count(q) && sqrt(squares) <= room; i++) {
        long double values[TERMS];
        long double powers[TERMS];
        for (int node = 0; node < TERMS; node++) {
            const long double complex entry = s->taken[node].r[i / (2 * q * q)][i / 2 % (q * q)];
            values[node] = i % 2 == 0 ? creall(entry) : cimagl(entry);
        }
        const double error = interpolate(values, 0, ENTRY_ROUNDING, powers);
        squares += error * error;
        for (int k = 0; k < TERMS; k++) {
            p->reflections[k * reflection_count(q) + i] = (double)powers[k];
        }
    }
    return sqrt(squares) <= room;
}

/* Of a fit that has converged, in turns. */
static double least_rounding(int channels) {
    return (TRIP_ROUNDING * channels + 2 * (double)ENTRY_ROUNDING * sqrt(2 * channels)) /
           (2 * M_PI);
}

static piece *sample_and_fit(const source *from, span shifts, nb_real floor, samples *s,
                             bool *is_rough) {
    const bool is_joint = from->lingering > 0;
    for (int node = 0; node < TERMS; node++) {
        s->shifts[node] = shift_at(shifts, basis.nodes[node]);
    }
    const nb_real scale =
        fminq(error_scale(s->shifts[0], floor), error_scale(s->shifts[DEGREE], floor));
    s->channels = from->sampler->take(from->model, TERMS, s->shifts,
                                      is_joint ? nudge_for(from->chain, scale) : 0, from->lingering,
                                      s->taken);
    piece *p = s->channels > 0 ? calloc(1, piece_size(s->channels)) : NULL;
    if (p == NULL) {
        return NULL;
    }
    /* With the ends joined, one crossing is the whole trip, and each direction gets half. */
    for (int direction = 0; direction < 2; direction++) {
        find_phases(s, direction, (nb_real)periods_across(from->chain) / (is_joint ? 2 : 1));
    }
    p->shifts = shifts;
    p->channels = s->channels;
    p->terms = TERMS;
    double bounds[2];
    bound_tolerance(s, floor, bounds);
    p->tolerance = bounds[0];
    const double rounding = least_rounding(p->channels);
    *is_rough = p->is_rough = bounds[0] > 0 && bounds[1] < ROUGH_BELOW * rounding;
    if (!fit_series(s, p->is_rough ? ROUGH_ERROR * rounding : p->tolerance, p)) {
        free(p);
        return NULL;
    }
    return p;
}

piece *piece_fit(const source *from, span shifts, nb_real floor, bool *is_rough) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_basis);
    samples *s = malloc(sizeof *s);
    piece *p = s != NULL ? sample_and_fit(from, shifts, floor, s, is_rough) : NULL;
    free(s);
    return p;
}
