/* Solves (F - value G) x = r away from a span's vectors, where it is definite, by conjugate
 * gradients. */
#ifndef EDGE_CORRECTION_H
#define EDGE_CORRECTION_H

#include "core.h"
#include "product.h"
#include "span.h"

typedef struct corrector {
    const span *s;
    core core;
    product product;
    double *images; /* G times the span's vectors */
    double *work;
} corrector;

/* Whatever the outcome, the caller closes it. */
nb_status corrector_open(corrector *c, const span *s, pool *memory, nb_error *error);
void corrector_close(corrector *c);
/* For the value of the span's vector k, in place, until `share` of the residual is left or it gives
 * up. */
nb_status corrector_solve(const corrector *c, int k, double share, double *x, nb_error *error);

#endif
