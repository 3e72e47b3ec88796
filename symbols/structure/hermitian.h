#ifndef STRUCTURE_HERMITIAN_H
#define STRUCTURE_HERMITIAN_H

#include "matrix.h"

/* How far the two triangles differ. */
typedef struct asymmetry {
    nb_real largest, norm;
    bool exceeds_assembly; /* it is more than rounding in doubles leaves */
} asymmetry;

/* NB_BAD_INPUT, with the place, if that is more than the precision that it was saved in. */
nb_status require_hermitian(matrix m, asymmetry *found, nb_error *error);

#endif
