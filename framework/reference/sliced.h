/* Residuals to more digits than a double has. Both factors of a product are cut into slices with so
 * few bits each that dgemm multiplies them without error. */
#ifndef NB_REFERENCE_SLICED_H
#define NB_REFERENCE_SLICED_H

#include "common/quad_bits.h"

#include <nasbench/double_double.h>

enum {
    NB_MOST_SLICES = 3,
    NB_SLICED_COLUMNS = 128 /* that are multiplied at once, and so have as many slices each */
};

/* A x = lambda B x, real and symmetric, with entries below 2. Both are stored whole. */
typedef struct nb_dense_pencil {
    int size;
    int threads; /* for its products */
    nb_dd *a;
    nb_dd *b; /* null for the identity */
} nb_dense_pencil;

#define NB_DUST 0x1p-160 /* smaller entries change nothing, and their products may be subnormal */

static inline double nb_without_dust(double value) {
    return fabs(value) > NB_DUST ? value : 0;
}

static inline nb_dd nb_dd_without_dust(nb_real value) {
    const nb_dd entry = quad_is_zero(value) ? (nb_dd){0, 0} : nb_dd_of(value);
    return fabs(entry.hi) > NB_DUST ? entry : (nb_dd){0, 0};
}

/* The error in v^T A v for a unit vector, from rounding what so many slices leave. */
double nb_slicing_error(int size, int slices);

/* R = A V - B V diag(lambda), with slices[k] for the k-th group of NB_SLICED_COLUMNS columns. False
 * if memory runs out. */
bool nb_sliced_residual(const nb_dense_pencil *pencil, const double *vectors, const double *lambda,
                        const int *slices, double *residual);

#endif
