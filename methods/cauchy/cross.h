/* Rational interpolation of 1/gap between some rows and the columns outside them: Gaussian
 * elimination on a Cauchy matrix, whose residual stays row_j column_k / gap(j, k). So the error in
 * each entry of the form is that entry times row_j column_k. */
#ifndef CAUCHY_CROSS_H
#define CAUCHY_CROSS_H

#include "outside.h"

typedef struct cross {
    const form *f;
    const int64_t *rows;
    const sample *samples;
    int row_count, sample_count;
    double ratio; /* the c of g - c s, which is as good a generator as g, and often smaller */
    double *row, *column;
    double residual; /* the largest relative error */
} cross;

typedef struct cross_term {
    int pivot;       /* the row at which the function is 1; later ones vanish there */
    double norms[2]; /* of what multiplies it outside, with s and with g - c s */
} cross_term;

/* The fields up to ratio must be set. */
nb_status cross_start(cross *c, pool *scratch, nb_error *error);
/* The next function, at each row; at most 1 in size. The residual must not be 0. */
cross_term cross_step(cross *c, double *function);

#endif
