/* Counts and eigenvalues from a piece, for any number of channels. */
#include "piece.h"

#include <complex.h>
#include <math.h>
#include <string.h>

static long double horner(const long double *c, int terms, long double x) {
    long double sum = 0;
    for (int k = terms - 1; k >= 0; k--) {
        sum = sum * x + c[k];
    }
    return sum;
}

static long double nearest_whole(long double x) {
    return (x + 0x1.8p63L) - 0x1.8p63L;
}

/* Newton's method, kept in a bracket. Beyond the piece, it gives the nearer end. */
long double piece_place(const piece *p, long double t) {
    const long double *c = total_phase(p);
    long double ends[2] = {-1, 1};
    long double x = fmaxl(-1, fminl(1, (t - c[0]) / c[1]));
    for (int step = 0; step < 70; step++) {
        long double value = 0;
        long double slope = 0;
        for (int k = p->terms - 1; k >= 0; k--) {
            slope = slope * x + value;
            value = value * x + c[k];
        }
        ends[value > t] = x;
        if (fabsl(value - t) <= p->tolerance / 4 || ends[0] == ends[1]) {
            break;
        }
        x -= (value - t) / slope;
        x = x > ends[0] && x < ends[1] ? x : (ends[0] + ends[1]) / 2;
    }
    return x;
}

/* The first CELL_TERMS + 2 terms of c(centre + radius x), in place. */
static void recentre(long double *c, long double centre, long double radius) {
    long double power = 1;
    for (int done = 0; done < CELL_TERMS + 2; done++) {
        long double sum = c[TERMS - 1];
        for (int k = TERMS - 2; k >= done; k--) {
            c[k] = sum = sum * centre + c[k];
        }
        c[done] *= power;
        power *= radius;
    }
}

bool piece_restrict(const piece *p, long double from, long double to, piece *cell) {
    const long double ends[2] = {piece_place(p, from), piece_place(p, to)};
    const long double centre = (ends[0] + ends[1]) / 2;
    const long double radius = (ends[1] - ends[0]) / 2;
    const int q = p->channels;
    const int count = reflection_count(q);
    double sizes[CELL_TERMS + 2] = {0};
    memcpy(cell, p, offsetof(piece, phases));
    cell->levels.centre += p->levels.radius * centre;
    cell->levels.radius *= radius;
    memset(cell->phases[2L * q], 0, sizeof cell->phases[0]);
    for (int c = 0; c < 2 * q; c++) {
        memcpy(cell->phases[c], p->phases[c], sizeof cell->phases[c]);
        recentre(cell->phases[c], centre, radius);
        cell->offset += (int64_t)nearest_whole(cell->phases[c][0]);
        cell->phases[c][0] -= nearest_whole(cell->phases[c][0]);
        for (int k = 0; k < CELL_TERMS + 2; k++) {
            cell->phases[2L * q][k] += cell->phases[c][k];
            sizes[k] += fabs((double)cell->phases[c][k]);
        }
    }
    double *r = memcpy(cell->reflections, p->reflections, (size_t)(TERMS * count) * sizeof *r);
    double power = 1;
    for (int done = 0; done < CELL_TERMS + 2; done++) {
        for (int i = (TERMS - 1) * count - 1; i >= done * count; i--) {
            r[i] += (double)centre * r[i + count];
        }
        for (int i = done * count; i < (done + 1) * count; i++) {
            r[i] *= power;
            sizes[done] += fabs(r[i]) / M_PI;
        }
        power *= (double)radius;
    }
    double dropped = 0;
    for (cell->terms = CELL_TERMS + 2; cell->terms > 2; cell->terms--) {
        dropped += sizes[cell->terms - 1];
        if (dropped > p->tolerance / 4) {
            break;
        }
    }
    return cell->terms <= CELL_TERMS;
}

/* I - U has a positive real part, and so have its pivots. Their arguments therefore add up to those
 * of its eigenvalues, 1 - exp(i phi), which are (phi - pi) / 2. */
int64_t piece_count(const piece *p, long double x, double *determinant) {
    const int q = p->channels;
    const int count = reflection_count(q);
    double parts[4 * MAX_WIDTH * MAX_WIDTH];
    double complex turns[2 * MAX_WIDTH];
    double complex a[MAX_WIDTH][MAX_WIDTH];
    double complex r[2 * MAX_WIDTH * MAX_WIDTH];
    long double t = 0;
    memset(parts, 0, (size_t)count * sizeof *parts);
    for (int k = p->terms - 1; k >= 0; k--) {
#pragma omp simd
        for (int i = 0; i < count; i++) {
            parts[i] = parts[i] * (double)x + p->reflections[k * count + i];
        }
    }
    memcpy(r, parts, (size_t)count * sizeof *parts);
    for (int c = 0; c < 2 * q; c++) {
        const long double phase = horner(p->phases[c], p->terms, x);
        const double angle = 2 * M_PI * (double)(phase - nearest_whole(phase));
        turns[c] = cos(angle) + sin(angle) * (double complex)I;
        t += phase;
    }
    for (int i = 0; i < q * q; i++) {
        r[q * q + i] *= turns[LEFT * q + i / q] * turns[RIGHT * q + i % q];
    }
    for (int i = 0; i < q; i++) {
        for (int c = 0; c < q; c++) {
            a[i][c] = i == c;
            for (int k = 0; k < q; k++) {
                a[i][c] -= r[i * q + k] * r[q * q + k * q + c];
            }
        }
    }
    double squares = 1;
    for (int k = 0; k < q; k++) {
        const double size =
            creal(a[k][k]) * creal(a[k][k]) + cimag(a[k][k]) * cimag(a[k][k]) + 1e-40;
        t -= 0.5 + atan2f((float)cimag(a[k][k]), fabsf((float)creal(a[k][k]))) / M_PI;
        squares *= size;
        for (int i = k + 1; i < q; i++) {
            const double complex factor = a[i][k] * conj(a[k][k]) / size;
            for (int c = k + 1; c < q; c++) {
                a[i][c] -= factor * a[k][c];
            }
        }
    }
    *determinant = sqrt(squares);
    return p->offset + llrintl(t);
}

typedef struct end {
    long double x;
    int64_t count;
    double determinant, weight;
} end;

static end end_at(const piece *p, long double x) {
    end e = {.x = x, .weight = 1};
    e.count = piece_count(p, x, &e.determinant);
    return e;
}

/* The secant is on the determinant's root, so a repeated eigenvalue is as quick as a simple one. */
long double piece_solve(const piece *p, int64_t j) {
    const long double t = (long double)(j - p->offset);
    if (p->channels == 1) {
        return piece_place(p, t);
    }
    end ends[2] = {end_at(p, piece_place(p, t - 0.01L)),
                   end_at(p, piece_place(p, t + p->channels - 0.99L))};
    const long double tolerance = (ends[1].x - ends[0].x) * p->tolerance / p->channels;
    for (int step = 0, last = -1; step < 300 && ends[1].x - ends[0].x > tolerance; step++) {
        const int64_t roots = ends[1].count - ends[0].count;
        const double ratio = ends[1].determinant / ends[0].determinant;
        const bool bisects = (roots > 1 || step > 20) && step % 3 == 0;
        const double share = bisects
                                 ? 0.5
                                 : 1 / (1 + (roots > 1 ? pow(ratio, 1 / (double)roots) : ratio) *
                                                ends[1].weight / ends[0].weight);
        const long double x = ends[0].x + (ends[1].x - ends[0].x) * share;
        const end made =
            end_at(p, fminl(fmaxl(x, ends[0].x + tolerance / 2), ends[1].x - tolerance / 2));
        const int side = made.count >= j;
        /* After Anderson and Bjorck: an end that stays loses weight. */
        if (side == last && roots == 1) {
            const double factor = 1 - made.determinant / ends[side].determinant;
            ends[!side].weight *= factor > 0 ? factor : 0.5;
        }
        ends[side] = made;
        last = side;
    }
    return (ends[0].x + ends[1].x) / 2;
}
