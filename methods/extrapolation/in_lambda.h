/* What NA and MNA share: lambda = f(theta) + sum c_l(theta) h^l, with f the symbol's limit in n. */
#ifndef EXTRAPOLATION_IN_LAMBDA_H
#define EXTRAPOLATION_IN_LAMBDA_H

#include "expansion.h"

extern const nb_parameter in_lambda_parameters[];

nb_real in_lambda_quantity(const grid_point *point);
nb_status in_lambda_evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                             nb_error *error);

#endif
