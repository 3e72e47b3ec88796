/* A matrix as a sum of slices with so few bits each that dgemm multiplies them without error. */
#ifndef NB_REFERENCE_SLICED_H
#define NB_REFERENCE_SLICED_H

#include <nasbench/plugin.h>

enum {
    NB_SLICES = 4
};

/* Symmetric, with entries below 2. Slice s, but for the last, is a multiple of 2^-((s+1) bits). */
typedef struct nb_sliced {
    int size, bits;
    int threads;    /* for its products; 0 at first */
    double *slices; /* NB_SLICES matrices, one after the other; freed with free */
} nb_sliced;

/* False if memory runs out. */
bool nb_sliced_init(nb_sliced *matrix, int size);
void nb_slice(const nb_sliced *matrix, nb_real value, double parts[NB_SLICES]);
void nb_sliced_set(nb_sliced *matrix, int row, int column, const double parts[NB_SLICES]);
void nb_sliced_round(const nb_sliced *matrix, double *rounded);

/* W = V^T (A V - B V diag(lambda)), with the bracket formed to 106 bits. A null B is the identity.
 * V is first rounded to what the slices can hold. False if memory runs out. */
bool nb_projected_residual(const nb_sliced *a, const nb_sliced *b, double *vectors,
                           const double *lambda, double *w);

#endif
