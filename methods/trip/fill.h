#ifndef TRIP_FILL_H
#define TRIP_FILL_H

#include "cover.h"

/* Eigenvalues first .. last, which ascend, and do not depend on the range. */
nb_status cover_fill(const cover *c, int64_t first, int64_t last, double *values, nb_error *error);

#endif
