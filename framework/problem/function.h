/* One symbol at one n, as a function of the angle, whichever parts its plugin has. */
#ifndef NB_PROBLEM_FUNCTION_H
#define NB_PROBLEM_FUNCTION_H

#include "load/open_symbol.h"
#include "maths/series.h"
#include "problem/powers.h"

/* An angle as its distance from one end of [0, pi], so that it is precise near either. */
typedef struct nb_angle {
    bool from_pi;
    nb_real distance;
} nb_angle;

static inline nb_real nb_theta(nb_angle angle) {
    return angle.from_pi ? NB_PI - angle.distance : angle.distance;
}

static inline nb_angle nb_from_nearer_end(nb_angle angle) {
    return angle.distance > NB_PI / 2 ? (nb_angle){!angle.from_pi, NB_PI - angle.distance} : angle;
}

typedef struct nb_function {
    const nb_open_symbol *symbol;
    int64_t n;
    bool is_short_band;
    nb_powers ends[2]; /* of a short band, about 0 and about pi */
    nb_real *series;   /* of a short band, or if the plugin has no value */
    int64_t terms;
    nb_series_table *table; /* of a series that is no short band */
    nb_real noise;          /* the absolute error of summing it, times the ripple */
    nb_real ripple;         /* 1, or more if the entries were rounded to doubles and that shows */
} nb_function;

/* NB_NOT_APPLICABLE for a series that is too long to sum. Whatever the outcome, the caller clears
 * the function. A zeroed one may be cleared too. */
nb_status nb_function_init(nb_function *function, const nb_open_symbol *symbol, int64_t n,
                           nb_error *error);
void nb_function_clear(nb_function *function);

/* top / bottom, or top if bottom is null. At an end where that is not finite, the value just
 * inside. */
nb_real nb_function_ratio(const nb_function *top, const nb_function *bottom, nb_angle angle);
/* The error in that value which rounding the symbols' coefficients can cause. */
nb_real nb_function_ratio_noise(const nb_function *top, const nb_function *bottom, nb_angle angle,
                                nb_real ratio);

#endif
