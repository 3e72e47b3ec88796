/* How far an end is taken beyond the rounding of doubles. */
#ifndef EDGE_AIM_H
#define EDGE_AIM_H

#include "common/accuracy.h"

#include <math.h>

typedef struct aim {
    double share; /* of its error_scale, what an eigenvalue may be off by; 0 for no last digits */
    double floor; /* of that scale */
    double least,
        least_share; /* nothing here gets below this error, plus this share of the value */
    bool has_vectors;
} aim;

static inline double aim_least(const aim *a, double value) {
    return a->least + a->least_share * fabs(value);
}

/* Infinite where it is out of reach. */
static inline double aim_at(const aim *a, double value) {
    const double allowed = a->share * fmax(a->floor, fabs(value));
    return allowed > aim_least(a, value) ? allowed : INFINITY;
}

#endif
