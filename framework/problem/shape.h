/* Whether a ratio of symbols rises, falls or turns on [0, pi]. */
#ifndef NB_PROBLEM_SHAPE_H
#define NB_PROBLEM_SHAPE_H

#include "problem/chart.h"

typedef enum nb_trend {
    NB_CONSTANT,
    NB_RISES,
    NB_FALLS,
    NB_TURNS
} nb_trend;

typedef struct nb_shape {
    nb_trend trend;
    double turn;     /* the first angle at which it turns */
    nb_real ends[2]; /* its values at 0 and pi */
    nb_real size;    /* the largest magnitude, leaving out a pole at an end */
    nb_real least;
    double negative_at;   /* an angle where it is clearly negative; -1 if there is none */
    double inner_zero_at; /* likewise, where it is not positive between two places where it is */
    bool changes_sign;
} nb_shape;

typedef enum nb_scrutiny {
    NB_GLANCE,     /* a few samples, which may miss a turn or a change of sign */
    NB_FIND_TREND, /* stops at the first turn */
    NB_FIND_SIGN
} nb_scrutiny;

/* NB_NOT_APPLICABLE if the ratio is not finite somewhere inside. It may raise the noise of top. The
 * chart starts zeroed, and the caller frees its cells, whatever the outcome. */
nb_status nb_find_shape(nb_function *top, const nb_function *bottom, nb_scrutiny scrutiny,
                        nb_shape *shape, nb_chart *chart, nb_error *error);

#endif
