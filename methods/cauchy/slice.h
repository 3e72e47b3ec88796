/* Single eigenvalues anywhere in the spectrum. Counts isolate each one, and inverse iteration then
 * gives it within the bound of Kato and Temple. In a cluster, counts go on to the end. */
#ifndef CAUCHY_SLICE_H
#define CAUCHY_SLICE_H

#include "method.h"

/* Those of the job's values that are not yet known. */
pencil_solver slice_solve;
needs needs_of_slices(const nb_job *job);

#endif
