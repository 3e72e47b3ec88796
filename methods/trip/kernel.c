/* With one channel, eigenvalue i = j - offset is where t = i. With two, U = exp(i pi t) V, and V
 * has the eigenvalues exp(+-i phi) with phi in [0, pi]. So exactly one eigenvalue has t = i + y
 * with y in [0, 1]: where pi y is the phi of (-1)^i V.
 *
 * Loops are over whole blocks of lanes, so that a value does not depend on its place in a range. */
#include "kernel.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* A long loop waits for its own results, so the work is cut into short ones, over i. */
#define FOR_LANES(count)                                                                           \
    for (int block = 0; block < (count); block += BLOCK)                                           \
    _Pragma("omp simd") for (int i = block; i < block + BLOCK; i++)

enum {
    BLOCK = 16,
    LANES = 128,
    ROUGH_SWEEPS = 4,
    MOST_SWEEPS = 80,
    FEW_TERMS = 5
};

/* With the angles pi mu and pi nu, V_11 = (P cos + Q sin)(pi mu) exp(i pi nu), and
 * |V_12| = |P' cos + Q' sin|(pi mu). */
typedef struct trip {
    double t[CELL_TERMS], mu[CELL_TERMS], nu[CELL_TERMS];
    double inverse[4];                /* x as a series in t - t[0] */
    double amplitudes[8][CELL_TERMS]; /* the two parts of P, Q, P' and Q' */
    float rough[10][3];               /* the same, then the slopes of mu and nu in t */
    double drift;                     /* bounds their slopes */
    double level[5], leading;         /* the eigenvalue is leading + level(x) */
    double tolerance;
    int channels;
    bool is_coarse; /* few terms will do, in the polynomials and the sines */
} trip;

typedef struct lanes {
    double index[LANES], x[LANES], low[LANES], high[LANES], is_open[LANES];
    double cosines[3][LANES],
        sines[3][LANES]; /* of pi mu, with the sign; pi nu; and pi (y - 1/2) */
    int place[LANES];
} lanes;

/* Unlike the phases, the amplitudes do not grow with n. */
NB_INLINE int amplitude_terms(int terms) {
    return terms == FEW_TERMS ? 3 : terms;
}

NB_INLINE double polynomial(const double *c, int terms, double x) {
    double sum = c[terms - 1];
#pragma GCC unroll 12
    for (int k = terms - 2; k >= 0; k--) {
        sum = sum * x + c[k];
    }
    return sum;
}

NB_INLINE double slope(const double *c, int terms, double x) {
    double sum = (terms - 1) * c[terms - 1];
#pragma GCC unroll 12
    for (int k = terms - 2; k > 0; k--) {
        sum = sum * x + k * c[k];
    }
    return sum;
}

NB_INLINE double nearest_whole(double x) {
    return (x + 0x1.8p52) - 0x1.8p52;
}

/* Taylor's series of sin(pi r) and cos(pi r), for |r| up to a little over 1/2. */
NB_INLINE double trigonometric(bool is_sine, int terms, double r) {
    double c[11];
    c[0] = is_sine ? M_PI : 1;
#pragma GCC unroll 12
    for (int k = 1; k < terms; k++) {
        c[k] = -c[k - 1] * M_PI * M_PI / ((2 * k - 1 + is_sine) * (2 * k + is_sine));
    }
    return polynomial(c, terms, r * r) * (is_sine ? r : 1);
}

/* (-1)^index, times the sign that reducing mu and nu takes out. */
NB_INLINE double sign_of(double index, double mu, double nu) {
    const double halves = 0.5 * (index + nearest_whole(mu) + nearest_whole(nu));
    return 1 - 4 * fabs(halves - nearest_whole(halves));
}

NB_INLINE void find_angles(const trip *p, int terms, lanes *l, int i) {
    const double mu = polynomial(p->mu, terms, l->x[i]);
    const double nu = polynomial(p->nu, terms, l->x[i]);
    l->cosines[0][i] = sign_of(l->index[i], mu, nu);
    l->sines[0][i] = mu - nearest_whole(mu);
    l->sines[1][i] = nu - nearest_whole(nu);
    l->sines[2][i] = polynomial(p->t, terms, l->x[i]) - l->index[i] - 0.5;
}

NB_INLINE void turn(int series, lanes *l, int i) {
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        const double sign = k == 0 ? l->cosines[0][i] : 1;
        l->cosines[k][i] = sign * trigonometric(false, series, l->sines[k][i]);
        l->sines[k][i] = sign * trigonometric(true, series, l->sines[k][i]);
    }
}

/* One step of Newton's method on pi y - phi, inside the bracket. */
NB_INLINE void improve(const trip *p, int terms, lanes *l, int i) {
    const double x = l->x[i];
    const double cos_mu = l->cosines[0][i];
    const double sin_mu = l->sines[0][i];
    const double cos_nu = l->cosines[1][i];
    const double sin_nu = l->sines[1][i];
    double a[8];
#pragma GCC unroll 8
    for (int k = 0; k < 8; k++) {
        a[k] = polynomial(p->amplitudes[k], amplitude_terms(terms), x);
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
    const double sine = l->cosines[2][i];
    const double cosine = -l->sines[2][i];
    const double sin_gap = sine * cos_phi - cosine * sin_phi;
    const double cos_gap = cosine * cos_phi + sine * sin_phi;
    const double gap = cos_gap > 0 ? sin_gap * (1 + sin_gap * sin_gap / 6) : copysign(1.7, -cosine);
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
    l->x[i] = lands | (is_inside & !is_close) ? x - step : fallback;
    l->low[i] = low;
    l->high[i] = high;
    l->is_open[i] = (is_close | lands) ? 0 : 1;
}

/* A first approach in floats, twice as many at a time, with everything frozen in the middle of the
 * window but the angles. The rotations to there are taken into the amplitudes. */
typedef struct sketch {
    float amplitudes[8][LANES], mu[LANES], nu[LANES]; /* these two are slopes in y */
    float y[LANES], low[LANES], high[LANES];          /* y - 1/2 */
    float cosines[3][LANES], sines[3][LANES];
} sketch;

NB_INLINE void turn_roughly(sketch *s, int which, int i, float r) {
    const float u = r * r;
    s->cosines[which][i] =
        1 + u * (-4.934802F + u * (4.058712F + u * (-1.335263F + u * (0.2353306F - u * 0.0246F))));
    s->sines[which][i] =
        r *
        (3.141593F +
         u * (-5.167713F + u * (2.550164F + u * (-0.5992645F + u * (0.0821459F - u * 0.00713F)))));
}

NB_INLINE void freeze(const trip *p, int terms, const lanes *l, sketch *s, int i) {
    const double mu = polynomial(p->mu, terms, l->x[i]);
    const double nu = polynomial(p->nu, terms, l->x[i]);
    s->low[i] = (float)sign_of(l->index[i], mu, nu);
    s->mu[i] = (float)(mu - nearest_whole(mu));
    s->nu[i] = (float)(nu - nearest_whole(nu));
    s->y[i] = (float)l->x[i];
}

NB_INLINE float roughly(const float *c, float x) {
    return c[0] + x * (c[1] + x * c[2]);
}

NB_INLINE void take_in_rotations(const trip *p, sketch *s, int i) {
    const float x = s->y[i];
    const float cos_mu = s->low[i] * s->cosines[0][i];
    const float sin_mu = s->low[i] * s->sines[0][i];
    float a[8];
#pragma GCC unroll 8
    for (int k = 0; k < 8; k++) {
        a[k] = roughly(p->rough[k], x) * cos_mu +
               roughly(p->rough[k ^ 2], x) * (k % 4 < 2 ? sin_mu : -sin_mu);
    }
#pragma GCC unroll 8
    for (int k = 0; k < 8; k++) {
        const float sin_nu = k % 2 == 0 ? -s->sines[1][i] : s->sines[1][i];
        s->amplitudes[k][i] = k < 4 ? a[k] * s->cosines[1][i] + a[k ^ 1] * sin_nu : a[k];
    }
    s->mu[i] = roughly(p->rough[8], x);
    s->nu[i] = roughly(p->rough[9], x);
    s->y[i] = 0;
    s->low[i] = -0.5F;
    s->high[i] = 0.5F;
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        s->cosines[k][i] = 1;
        s->sines[k][i] = 0;
    }
}

/* As improve. */
NB_INLINE void improve_roughly(sketch *s, int i) {
    float v[4];
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
        v[k] = s->amplitudes[k + (k & 2)][i] * s->cosines[0][i] +
               s->amplitudes[k + (k & 2) + 2][i] * s->sines[0][i];
    }
    const float cos_phi = v[0] * s->cosines[1][i] - v[1] * s->sines[1][i];
    const float along = v[0] * s->sines[1][i] + v[1] * s->cosines[1][i];
    const float sin_phi = sqrtf(along * along + v[2] * v[2] + v[3] * v[3] + 1e-20F);
    const float by_mu =
        (s->amplitudes[2][i] * s->cosines[0][i] - s->amplitudes[0][i] * s->sines[0][i]) *
            s->cosines[1][i] -
        (s->amplitudes[3][i] * s->cosines[0][i] - s->amplitudes[1][i] * s->sines[0][i]) *
            s->sines[1][i];
    const float sin_gap = s->cosines[2][i] * cos_phi + s->sines[2][i] * sin_phi;
    const float cos_gap = s->cosines[2][i] * sin_phi - s->sines[2][i] * cos_phi;
    const float y = s->y[i];
    const float next = y - 3 / (float)M_PI * sin_gap * sin_phi /
                               ((2 + cos_gap) * (sin_phi + s->mu[i] * by_mu - s->nu[i] * along));
    const float low = s->low[i] = sin_gap < 0 ? y : s->low[i];
    const float high = s->high[i] = sin_gap < 0 ? s->high[i] : y;
    s->y[i] = ((next > low - 1e-5F) & (next < high + 1e-5F)) ? next : (low + high) / 2;
}

NB_INLINE void approach(const trip *p, int terms, lanes *l, int count) {
    sketch s;
    FOR_LANES(count) {
        freeze(p, terms, l, &s, i);
    }
    FOR_LANES(count) {
        turn_roughly(&s, 0, i, s.mu[i]);
        turn_roughly(&s, 1, i, s.nu[i]);
    }
    FOR_LANES(count) {
        take_in_rotations(p, &s, i);
    }
    for (int sweep = 0; sweep < ROUGH_SWEEPS; sweep++) {
        FOR_LANES(sweep > 0 ? count : 0) {
            turn_roughly(&s, 0, i, s.mu[i] * s.y[i]);
            turn_roughly(&s, 1, i, s.nu[i] * s.y[i]);
            turn_roughly(&s, 2, i, s.y[i]);
        }
        FOR_LANES(count) {
            improve_roughly(&s, i);
        }
    }
    FOR_LANES(count) {
        l->x[i] += (l->high[i] - l->low[i]) * (s.y[i] * (0.5 / 0.52));
    }
}

/* Solves t = index, or index + 1/2 with two channels. */
NB_INLINE void start(const trip *p, int terms, lanes *l, int i) {
    const double target = l->index[i] + 0.5 * (p->channels - 1);
    const double guess = polynomial(p->inverse, 4, target - p->t[0]);
    const double width = slope(p->inverse, 4, target - p->t[0]);
    l->x[i] = guess - (polynomial(p->t, terms, guess) - target) * width;
    l->low[i] = l->x[i] - 0.52 * width;
    l->high[i] = l->x[i] + 0.52 * width;
}

/* The slope of the inverse series is right to 1e-5, so one more step leaves little of the miss. */
NB_INLINE double settle_one_channel(const trip *p, int terms, const lanes *l, int i) {
    const double miss = polynomial(p->t, terms, l->x[i]) - l->index[i];
    return 2 * M_PI * fabs(miss) <= 1e3 * p->tolerance
               ? l->x[i] - miss * slope(p->inverse, 4, l->index[i] - p->t[0])
               : NAN;
}

/* Hands in the lanes that are done, and moves the others to the front. */
NB_INLINE int retire(lanes *l, int count, double *found) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
        found[l->place[i]] = l->x[i];
        if (l->is_open[i] > 0) {
            l->index[kept] = l->index[i];
            l->x[kept] = l->x[i];
            l->low[kept] = l->low[i];
            l->high[kept] = l->high[i];
            l->place[kept++] = l->place[i];
        }
    }
    return kept;
}

NB_INLINE void solve_lanes(const trip *given, bool is_coarse, double first, int count,
                           double *values) {
    const trip p = *given;
    const int terms = is_coarse ? FEW_TERMS : CELL_TERMS;
    lanes l;
    double found[LANES];
    FOR_LANES(count) {
        l.index[i] = first + i;
        l.place[i] = i;
        start(&p, terms, &l, i);
        found[i] = 0;
    }
    int open = p.channels == 2 ? count : 0;
    FOR_LANES(count - open) {
        found[i] = settle_one_channel(&p, terms, &l, i);
    }
    approach(&p, terms, &l, open);
    for (int sweep = 0; sweep < MOST_SWEEPS && open > 0; sweep++) {
        FOR_LANES(open) {
            find_angles(&p, terms, &l, i);
        }
        FOR_LANES(open) {
            turn(is_coarse ? 9 : 11, &l, i);
        }
        FOR_LANES(open) {
            improve(&p, terms, &l, i);
        }
        open = retire(&l, open, found);
    }
    for (int i = 0; i < open; i++) {
        found[l.place[i]] = NAN;
    }
    FOR_LANES(count) {
        found[i] = p.leading + polynomial(p.level, 5, found[i]);
    }
    memcpy(values, found, (size_t)count * sizeof *values);
}

NB_INLINE void solve_either(const trip *p, double first, int count, double *values) {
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
            if (k < 3) {
                p->rough[i][k] = (float)part;
            }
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
    p->inverse[1] = 1 / p->t[1];
    p->inverse[2] = -p->t[2] * p->inverse[1] * p->inverse[1] * p->inverse[1];
    p->inverse[3] = (2 * p->t[2] * p->t[2] - p->t[1] * p->t[3]) * pow(p->inverse[1], 5);
    for (int i = 0; i < 2; i++) {
        const double *angle = i == 0 ? p->mu : p->nu;
        p->rough[8 + i][0] = (float)(angle[1] / p->t[1]);
        p->rough[8 + i][1] = (float)(2 * (angle[2] - angle[1] * p->t[2] / p->t[1]) / p->t[1]);
    }
    const nb_real middle = unit * level_at(cell->levels, 0);
    p->leading = (double)middle;
    p->level[0] = (double)(middle - p->leading);
    const long double square = cell->levels.centre * cell->levels.centre;
    long double term = (long double)unit * cell->levels.sign * square * square;
    for (int k = 1; k < 5; k++) {
        term *= (5 - k) * cell->levels.radius / (k * cell->levels.centre);
        p->level[k] = (double)term;
    }
    return cell->channels == 1 ||
           multiply_out(cell, amplitude_terms(is_coarse ? FEW_TERMS : CELL_TERMS), p) <
               p->tolerance / 4;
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
