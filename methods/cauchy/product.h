/* Products with a part as form_transform or form_combine gives it, by two FFTs. */
#ifndef CAUCHY_PRODUCT_H
#define CAUCHY_PRODUCT_H

#include "form.h"
#include "fourier.h"

/* For one thread, and any parts with the same rows. */
typedef struct product {
    fourier fft;
    double complex *toeplitz, *hankel;
    double *excess;
} product;

/* Whatever the outcome, the caller closes its fft. */
nb_status product_open(product *p, const form *f, pool *memory, nb_error *error);
/* y = M x. A null form is the identity. */
void product_apply(const product *p, const form *f, int64_t order, const double *x, double *y);

#endif
