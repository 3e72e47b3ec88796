#ifndef NB_REFERENCE_REFINE_H
#define NB_REFERENCE_REFINE_H

#include "reference/sliced.h"

/* The eigenvalues of A x = lambda B x, aiming at an absolute error of `tolerance`. A null B is the
 * identity. *bound is the error that the conditioning of B adds. */
nb_status nb_refined_eigenvalues(const nb_sliced *a, const nb_sliced *b, double tolerance,
                                 nb_real *eigenvalues, double *bound, nb_error *error);

#endif
