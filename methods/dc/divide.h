/* All eigenvalues, by divide and conquer on the tree of each part. */
#ifndef DC_DIVIDE_H
#define DC_DIVIDE_H

#include "method.h"

/* Not for a problem with a preconditioner. */
pencil_solver divide_solve;
needs needs_of_division(const nb_job *job);

#endif
