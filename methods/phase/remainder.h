/* The error of the phase equation, as a remainder on the right of (n+1) s + eta(s) = pi j. */
#ifndef PHASE_REMAINDER_H
#define PHASE_REMAINDER_H

#include "equation.h"

/* The value at an end of the numerator and of the denominator, and how rough each is there. */
typedef struct end_model {
    nb_real value[2], roughness[2];
} end_model;

typedef struct model {
    const nb_host *host;
    const nb_curve *curve;
    int64_t n;
    end_model ends[2]; /* of the curve and of its mirror */
} model;

model model_at(const nb_host *host, const nb_curve *curve, int64_t n);
/* From the equation's own end (0) or the other (1), without the correction. */
double end_remainder(const model *m, const equation *e, int end, nb_real s);
double cells_remainder(const equation *e, nb_real s, double eta);
/* What an uncorrected pole adds to the error of the outermost eigenvalue. */
nb_real error_at_pole(const equation *e, nb_real s);
/* The error in lambda that a remainder can cause, where eta has this slope. */
nb_real error_of_remainder(const equation *e, nb_real s, double remainder, nb_real slope);
/* True if the cell adds anything to the remainder at this n. */
bool cell_matters(const nb_cell *cell, int64_t n);

#endif
