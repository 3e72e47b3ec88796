/* The eigenproblem of diag(poles) + z z^T, after deflation, in linear time. */
#ifndef DC_SECULAR_H
#define DC_SECULAR_H

#include "field.h"

typedef struct secular {
    /* Given: the poles, with one more that is far enough beyond the last root; z; and rows. */
    double *poles, *z;
    double **from;
    /* Found: each root as the nearer pole plus an offset, and to = Q^T from. */
    double *origins, *offsets;
    double **to;
    double *weights; /* of the poles in the current pass */
    double *scales;  /* that give the eigenvectors unit length */
    bool is_on_rows; /* the current pass; else each pole has the row (1) */
    field field;
} secular;

/* For up to so many poles. Whatever the outcome, the caller closes its field. */
nb_status secular_open(secular *e, const nb_host *host, int64_t most, pool *memory,
                       nb_error *error);
nb_status secular_solve(secular *e, int count, int width, nb_error *error);

static inline sources secular_poles(const secular *e, const box *b) {
    return (sources){b->poles.count, 0, e->poles + b->poles.first, e->weights + b->poles.first};
}

#endif
