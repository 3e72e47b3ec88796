/* Solves (n+1) s + eta(s) = pi j. */
#ifndef PHASE_EQUATION_H
#define PHASE_EQUATION_H

#include <nasbench/plugin.h>

/* An eigenvalue as seen from the nearer end of the spectrum, where s has the most digits. */
typedef struct equation {
    const nb_host *host;
    const nb_curve *curve;
    int64_t n, j;
    int sign; /* -1 on the mirror */
    double tolerance;
    struct correction *correction; /* or null */
} equation;

equation equation_for(const nb_host *host, const nb_curve *curve, int64_t n, int64_t j,
                      double tolerance);

static inline nb_real equation_residual(const equation *e, nb_real s, nb_real eta) {
    return (nb_real)(e->n + 1) * s - NB_PI * (nb_real)e->j + eta;
}

/* NaN on failure. */
nb_real equation_solve(const equation *e);

#endif
