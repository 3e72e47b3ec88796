/* How far from the real axis a path may leave the end at 0 of a curve. */
#ifndef PHASE_SECTOR_H
#define PHASE_SECTOR_H

#include <nasbench/plugin.h>

/* In tau = tan(t/2), the path must end well before the middle of the curve. */
#define LONGEST_RAY 0.4

enum {
    MOST_DIGITS = 43 /* e-folds, as all digits here; long double has 44 */
};

/* Where exp(i n t) has lost so many digits, on the ray at this angle. */
static inline double ray_length(int64_t n, double angle, double digits) {
    return digits / (2 * (double)(n + 2) * __builtin_sin(angle));
}

/* The largest angle, up to pi/2, within which the curve is analytic and takes no real value. */
double clear_angle(const nb_host *host, const nb_curve *curve, int64_t n);
/* What lies within tau of the end acts as tau to this power: 1 + alpha for t^alpha, but at most 2.
 */
double tail_exponent(const nb_host *host, const nb_curve *curve, int64_t n);

#endif
