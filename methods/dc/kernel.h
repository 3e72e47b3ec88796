/* The inner loops of an update. kernel.c is compiled once for each kind of processor. */
#ifndef DC_KERNEL_H
#define DC_KERNEL_H

#include <nasbench/order.h>

enum {
    LANES = 4,
    MOST_NODES = 24, /* of an interpolation */
    MOST_POINTS = 48 /* in a leaf */
};

static inline int padded(int count) {
    return (count + LANES - 1) / LANES * LANES;
}

/* At origin + offset, so that the distance to a pole nearby keeps its digits. The arrays may be
 * read up to the padded count. */
typedef struct targets {
    int count;
    double origins[MOST_POINTS], offsets[MOST_POINTS];
} targets;

/* At base + at[j]. */
typedef struct sources {
    int count;
    double base;
    const double *at, *weights;
} sources;

/* For each target: the sums of w/(x - t), of its modulus, and of w/(x - t)^2 on either side. */
typedef struct sums {
    double value[MOST_POINTS], size[MOST_POINTS], slope[2][MOST_POINTS];
} sums;

/* Entry (i, j) is at[i * down + j * across]. */
typedef struct matrix {
    const double *at;
    int64_t down, across;
} matrix;

typedef struct kernels {
    /* out_i += sum_j a_ij in_j, for rows of a padded width or of width 1. */
    void (*combine)(double *const *out, int out_count, double *const *in, int in_count, matrix a,
                    int width);
    /* a[j MOST_POINTS + i] = w_j/(x_j - t_i) */
    void (*cauchy)(const targets *t, sources s, double *a);
    /* a[j MOST_POINTS + k] = w_j L_k(x_j), for these nodes and their barycentric weights. */
    void (*lagrange)(sources nodes, sources s, double scale, double *a);
    /* A Chebyshev series and its derivative, at places in [-1, 1]. */
    void (*chebyshev)(const double *series, int terms, const double *places, int count,
                      double *values, double *slopes);
    void (*add_sums)(const targets *t, sources s, sums *sum);
    /* Multiplies by (root_j - t_i)/(pole_j - t_i), but for j = i + skip. */
    void (*ratios)(const targets *t, const double *poles, const double *origins,
                   const double *offsets, int count, int64_t skip, double *products);
} kernels;

extern const kernels kernels_plain, kernels_avx2;

#endif
