/* How good a plan's values are at the indices that were asked for. */
#ifndef NB_EVALUATE_ACCURACY_H
#define NB_EVALUATE_ACCURACY_H

#include "evaluate/engine.h"

typedef struct nb_accuracy {
    /* From the method's estimate; NaN if it has none. The relative error is against max|f| where f
     * changes sign. */
    nb_real absolute;
    double relative;
    bool full; /* within 1e-15 in double, or 1e-24 in binary128, relative */
} nb_accuracy;

nb_status nb_assess(nb_host_problem *problem, const nb_plan *plan, const nb_ranges *indices,
                    bool in_double, nb_accuracy *accuracy, nb_error *error);
/* What relative errors are measured against at least: max|f| if f changes sign, else 0. */
nb_real nb_relative_floor(nb_host_problem *problem, int64_t n);

#endif
