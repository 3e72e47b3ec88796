/* Products with folded vectors to far more digits than a double's, by FFTs in doubles. The column
 * and the vector are cut into slices of small integers, whose convolutions round to their exact
 * values. Only the product of what is left after them has an error. */
#ifndef EDGE_PRECISE_H
#define EDGE_PRECISE_H

#include "form.h"

/* Folded vectors, one after another. Each entry is high + low. */
typedef struct long_vectors {
    int count;
    double *high, *low;
} long_vectors;

/* Sets sign T x_k for each vector, and a bound on the norm of the error in each,
 * which is below `wanted` as far as two doubles allow. */
nb_status precise_products(const first_column *entries, const form *f, double sign, long_vectors x,
                           double wanted, long_vectors products, double *bound, nb_error *error);

#endif
