/* A Hermitian Toeplitz matrix, after a unitary transform, is real and Cauchy-like:
 *
 *     M_jk = (g_j s_k - s_j g_k) / gap(j, k),   M_jj = d_j.
 *
 * The sine transform splits a real matrix into two such parts, for its symmetric and its skew
 * vectors. The Fourier transform turns a complex one into a single part. */
#ifndef CAUCHY_FORM_H
#define CAUCHY_FORM_H

#include "column.h"

/* What rounding, in the transform and in any one solve, moves an eigenvalue by, over form.size. */
#define FORM_ROUNDING 2e-14

typedef struct form {
    int64_t order;
    int64_t period;      /* n + 1 for the sine transform, n for Fourier's */
    int64_t mirror;      /* 1 or 2: row j stands for the sine of frequency 2j + mirror. Else 0 */
    const double *sines; /* sin(pi t / period), for t = -period..period */
    const double *d, *g, *s;
    double size; /* that rounding scales with; close to the norm */
} form;

static inline double form_gap(const form *f, int64_t j, int64_t k) {
    return (double)f->period * f->sines[j - k] * (f->mirror > 0 ? f->sines[j + k + f->mirror] : 1);
}

/* cos(pi t / period), for 0 < t < period, from the sine of twice the angle. */
static inline double form_cosine(const form *f, int64_t t) {
    return -f->sines[2 * t - f->period] / (2 * f->sines[t]);
}

static inline double form_entry(const form *f, int64_t j, int64_t k) {
    return j == k ? f->d[j] : (f->g[j] * f->s[k] - f->s[j] * f->g[k]) / form_gap(f, j, k);
}

static inline int form_part_count(const nb_problem *problem, int64_t n) {
    return nb_has_real_entries(problem) && n > 1 ? 2 : 1;
}

/* The parts of a column's matrix, over its unit. */
nb_status form_transform(const first_column *c, pool *memory, form parts[2], nb_error *error);
/* alpha F - shift G, where a null G is the identity. */
nb_status form_combine(double alpha, const form *f, double shift, const form *g, pool *memory,
                       form *made, nb_error *error);
/* W M W, with W_jj = max(|d_j|, least)^(-1/2). It has the inertia of M. */
nb_status form_equilibrate(const form *f, double least, pool *memory, form *made, nb_error *error);
/* The lower triangle on these rows, or on `count` rows from `first` if they are null. */
void form_block(const form *f, const int64_t *rows, int64_t first, int64_t count, double *block);

#endif
