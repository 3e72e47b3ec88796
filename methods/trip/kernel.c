/* With one channel, eigenvalue i = j - offset is where t = i. With two, U = exp(i pi t) V, and V
 * has the eigenvalues exp(+-i phi) with phi in [0, pi]. So exactly one eigenvalue has t = i + y
 * with y in [0, 1]: where pi y is the phi of (-1)^i V.
 *
 * Loops are over whole blocks of lanes, so that a value does not depend on its place in a range. */
#include "kernel.h"

#include <complex.h>
#include <math.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))

enum {
    BLOCK = 16,
    LANES = 256,
    MOST_SWEEPS = 80,
    FEW_TERMS = 4
};

/* With the angles pi mu and pi nu, V_11 = (P cos + Q sin)(pi mu) exp(i pi nu), and
 * |V_12| = |P' cos + Q' sin|(pi mu). */
typedef struct trip {
    double t[CELL_TERMS], mu[CELL_TERMS], nu[CELL_TERMS];
    double amplitudes[8][CELL_TERMS]; /* the two parts of P, Q, P' and Q' */
    double drift;                     /* bounds their slopes */
    double level[5], leading;         /* the eigenvalue is leading + level(x) */
    double tolerance;
    int channels;
    bool is_coarse; /* few terms will do, in the polynomials and the sines */
} trip;

typedef struct lanes {
    double index[LANES], x[LANES], low[LANES], high[LANES], is_open[LANES];
    int place[LANES];
} lanes;

INLINE double polynomial(const double *c, int terms, double x) {
    double sum = c[terms - 1];
#pragma GCC unroll 12
    for (int k = terms - 2; k >= 0; k--) {
        sum = sum * x + c[k];
    }
    return sum;
}

INLINE double slope(const double *c, int terms, double x) {
    double sum = (terms - 1) * c[terms - 1];
#pragma GCC unroll 12
    for (int k = terms - 2; k > 0; k--) {
        sum = sum * x + k * c[k];
    }
    return sum;
}

INLINE double nearest_whole(double x) {
    return (x + 0x1.8p52) - 0x1.8p52;
}

/* Taylor's series of sin(pi r) and cos(pi r), for |r| up to a little over 1/2. */
INLINE double trigonometric(bool is_sine, int terms, double r) {
    double c[11];
    c[0] = is_sine ? M_PI : 1;
#pragma GCC unroll 12
    for (int k = 1; k < terms; k++) {
        c[k] = -c[k - 1] * M_PI * M_PI / ((2 * k - 1 + is_sine) * (2 * k + is_sine));
    }
    return polynomial(c, terms, r * r) * (is_sine ? r : 1);
}

/* One step of Newton's method on pi y - phi, inside the bracket. */
INLINE void improve(const trip *p, bool is_coarse, lanes *l, int i) {
    const int terms = is_coarse ? FEW_TERMS : CELL_TERMS;
    const int series = is_coarse ? 9 : 11;
    const double x = l->x[i];
    const double y = polynomial(p->t, terms, x) - l->index[i] - 0.5;
    const double mu = polynomial(p->mu, terms, x);
    const double nu = polynomial(p->nu, terms, x);
    const double halves = 0.5 * (l->index[i] + nearest_whole(mu) + nearest_whole(nu));
    const double sign = 1 - 4 * fabs(halves - nearest_whole(halves));
    const double cos_mu = sign * trigonometric(false, series, mu - nearest_whole(mu));
    const double sin_mu = sign * trigonometric(true, series, mu - nearest_whole(mu));
    const double cos_nu = trigonometric(false, series, nu - nearest_whole(nu));
    const double sin_nu = trigonometric(true, series, nu - nearest_whole(nu));
    double a[8];
#pragma GCC unroll 8
    for (int k = 0; k < 8; k++) {
        a[k] = polynomial(p->amplitudes[k], terms, x);
    }
    const double re = a[0] * cos_mu + a[2] * sin_mu;
    const double im = a[1] * cos_mu + a[3] * sin_mu;
    const double cos_phi = re * cos_nu - im * sin_nu;
    const double along = re * sin_nu + im * cos_nu;
    const double across_re = a[4] * cos_mu + a[6] * sin_mu;
    const double across_im = a[5] * cos_mu + a[7] * sin_mu;
    const double sin_phi =
        sqrt(along * along + across_re * across_re + across_im * across_im + 1e-60);
    const double by_mu =
        (a[2] * cos_mu - a[0] * sin_mu) * cos_nu - (a[3] * cos_mu - a[1] * sin_mu) * sin_nu;
    const double t_slope = slope(p->t, terms, x);
    const double rate =
        t_slope * sin_phi + slope(p->mu, terms, x) * by_mu - slope(p->nu, terms, x) * along;
    const double sine = trigonometric(false, series, y);
    const double cosine = -trigonometric(true, series, y);
    const double sin_gap = sine * cos_phi - cosine * sin_phi;
    const double cos_gap = cosine * cos_phi + sine * sin_phi;
    const double gap = cos_gap > 0 ? sin_gap * (1 + sin_gap * sin_gap / 6) : copysign(1.7, y);
    const double step = gap * sin_phi / (M_PI * rate);
    const double low = gap < 0 ? x : l->low[i];
    const double high = gap < 0 ? l->high[i] : x;
    /* |phi''| is below 3 / sin(phi), which bounds what a short step leaves. */
    const double stride = M_PI * fabs(step * t_slope);
    const bool is_close = fabs(gap) <= p->tolerance;
    const bool lands =
        (4 * stride < sin_phi) & (fabs(gap) < 1e-4) &
        (3 * stride * stride + sin_phi * p->drift * fabs(step) <= sin_phi * p->tolerance);
    const bool is_inside = (x - step > low) & (x - step < high);
    const double fallback = is_close ? x : (low + high) / 2;
    const bool was_open = l->is_open[i] > 0;
    l->x[i] = was_open & (lands | (is_inside & !is_close)) ? x - step : (was_open ? fallback : x);
    l->low[i] = low;
    l->high[i] = high;
    l->is_open[i] = was_open & !(is_close | lands) ? 1 : 0;
}

/* Solves t = index, or index + 1/2 with two channels. */
INLINE void start(const trip *p, bool is_coarse, lanes *l, int i) {
    const int terms = is_coarse ? FEW_TERMS : CELL_TERMS;
    const double target = l->index[i] + 0.5 * (p->channels - 1);
    double x = (target - p->t[0]) * (1 / p->t[1]);
    double width = 0;
    const int steps = is_coarse ? 2 : 3;
#pragma GCC unroll 3
    for (int step = 0; step < steps; step++) {
        width = 1 / slope(p->t, terms, x);
        x -= (polynomial(p->t, terms, x) - target) * width;
    }
    l->x[i] = x;
    l->low[i] = x - 0.52 * width;
    l->high[i] = x + 0.52 * width;
    const bool is_close = 2 * M_PI * fabs(polynomial(p->t, terms, x) - target) <= p->tolerance;
    l->is_open[i] = is_close & (p->channels == 1) ? 0 : 1;
}

/* Hands in the lanes that are done, and moves the others to the front. */
INLINE int retire(lanes *l, int count, double *found) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
        const bool is_open = l->is_open[i] > 0;
        found[l->place[i]] = l->x[i];
        l->index[kept] = l->index[i];
        l->x[kept] = l->x[i];
        l->low[kept] = l->low[i];
        l->high[kept] = l->high[i];
        l->place[kept] = l->place[i];
        l->is_open[kept] = 1;
        kept += is_open;
    }
    return kept;
}

INLINE void solve_lanes(const trip *given, bool is_coarse, double first, int count,
                        double *values) {
    const trip p = *given;
    const int padded = (count + BLOCK - 1) / BLOCK * BLOCK;
    lanes l;
    double found[LANES];
    for (int block = 0; block < padded; block += BLOCK) {
#pragma omp simd
        for (int i = block; i < block + BLOCK; i++) {
            l.index[i] = first + i;
            l.place[i] = i;
            start(&p, is_coarse, &l, i);
            found[i] = l.is_open[i] > 0 ? NAN : l.x[i];
        }
    }
    int open = p.channels == 2 ? count : 0;
    for (int sweep = 0; sweep < MOST_SWEEPS && open > 0; sweep++) {
        for (int block = 0; block < open; block += BLOCK) {
#pragma omp simd
            for (int i = block; i < block + BLOCK; i++) {
                improve(&p, is_coarse, &l, i);
            }
        }
        open = sweep > 1 ? retire(&l, open, found) : open;
    }
    for (int i = 0; i < open; i++) {
        found[l.place[i]] = NAN;
    }
    for (int block = 0; block < padded; block += BLOCK) {
#pragma omp simd
        for (int i = block; i < block + BLOCK; i++) {
            found[i] = p.leading + polynomial(p.level, 5, found[i]);
        }
    }
    memcpy(values, found, (size_t)count * sizeof *values);
}

INLINE void solve_either(const trip *p, double first, int count, double *values) {
    if (p->is_coarse) {
        solve_lanes(p, true, first, count, values);
    } else {
        solve_lanes(p, false, first, count, values);
    }
}

static void portable(const trip *p, double first, int count, double *values) {
    solve_either(p, first, count, values);
}

NB_FOR_AVX2 static void avx2(const trip *p, double first, int count, double *values) {
    solve_either(p, first, count, values);
}

NB_FOR_AVX512 static void avx512(const trip *p, double first, int count, double *values) {
    solve_either(p, first, count, values);
}

static double complex reflection(const piece *cell, int term, int direction, int column) {
    const double *at = &cell->reflections[term * reflection_count(2) + 8 * direction + 2 * column];
    return term < cell->terms ? at[0] + at[1] * (double complex)I : 0;
}

/* The first rows of the two R are (a, b) and (c, d). Returns the size of the terms left out. */
static double multiply_out(const piece *cell, int terms, trip *p) {
    double dropped = 0;
    for (int k = 0; k <= terms; k++) {
        double complex sums[4] = {0, 0, 0, 0};
        for (int i = 0; i <= k; i++) {
            const double complex a = reflection(cell, i, RIGHT, 0);
            const double complex b = reflection(cell, i, RIGHT, 1);
            const double complex c = reflection(cell, k - i, LEFT, 0);
            const double complex d = reflection(cell, k - i, LEFT, 1);
            sums[0] += a * c - b * conj(d);
            sums[1] += (a * c + b * conj(d)) * (double complex)I;
            sums[2] += a * d + b * conj(c);
            sums[3] += (a * d - b * conj(c)) * (double complex)I;
        }
        for (int i = 0; i < 8; i++) {
            const double part = i % 2 == 0 ? creal(sums[i / 2]) : cimag(sums[i / 2]);
            *(k < terms ? &p->amplitudes[i][k] : &dropped) += k < terms ? part : fabs(part);
            p->drift += k * fabs(part);
        }
    }
    return dropped;
}

static bool describe(const piece *cell, nb_real unit, bool is_coarse, trip *p) {
    *p = (trip){
        .channels = cell->channels, .tolerance = M_PI * cell->tolerance, .is_coarse = is_coarse};
    for (int k = 0; k < cell->terms; k++) {
        p->t[k] = (double)total_phase(cell)[k];
        if (cell->channels == 2) {
            p->mu[k] = (double)(cell->phases[2][k] - cell->phases[3][k]);
            p->nu[k] = (double)(cell->phases[0][k] - cell->phases[1][k]);
        }
    }
    const nb_real middle = unit * level_at(cell->levels, 0);
    p->leading = (double)middle;
    p->level[0] = (double)(middle - p->leading);
    long double term = (long double)unit * cell->levels.sign * powl(cell->levels.centre, 4);
    for (int k = 1; k < 5; k++) {
        term *= (5 - k) * cell->levels.radius / (k * cell->levels.centre);
        p->level[k] = (double)term;
    }
    return cell->channels == 1 ||
           multiply_out(cell, is_coarse ? FEW_TERMS : CELL_TERMS, p) < p->tolerance / 4;
}

void solve_cell(const piece *cell, int simd, nb_real unit, int64_t first, int count,
                double *values) {
    static void (*const kernels[])(const trip *, double, int, double *) = {portable, avx2, avx512};
    trip p;
    const bool is_described =
        (cell->terms <= FEW_TERMS && cell->tolerance > 1e-11 && describe(cell, unit, true, &p)) ||
        describe(cell, unit, false, &p);
    for (int done = 0; is_described && done < count; done += LANES) {
        kernels[simd](&p, (double)(first + done - cell->offset),
                      count - done < LANES ? count - done : LANES, values + done);
    }
    for (int i = 0; !is_described && i < count; i++) {
        values[i] = NAN;
    }
}
