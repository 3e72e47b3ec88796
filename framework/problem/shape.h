/* Whether a ratio of symbols rises, falls or turns on [0, pi]. */
#ifndef NB_PROBLEM_SHAPE_H
#define NB_PROBLEM_SHAPE_H

#include "problem/function.h"

typedef enum nb_trend {
    NB_CONSTANT,
    NB_RISES,
    NB_FALLS,
    NB_TURNS
} nb_trend;

typedef struct nb_shape {
    nb_trend trend;
    double turn;          /* the first angle at which it turns */
    nb_real ends[2];      /* its values at 0 and pi */
    nb_real size;         /* the largest magnitude, leaving out a pole at an end */
    double negative_at;   /* an angle where it is clearly negative; -1 if there is none */
    double inner_zero_at; /* likewise, where it is not positive between two places where it is */
    bool changes_sign;
} nb_shape;

/* NB_NOT_APPLICABLE if the ratio is not finite somewhere inside. */
nb_status nb_find_shape(const nb_function *top, const nb_function *bottom, nb_shape *shape,
                        nb_error *error);

#endif
