/* Fourier coefficients of a symbol that only gives its values. */
#ifndef NB_PROBLEM_FOURIER_H
#define NB_PROBLEM_FOURIER_H

#include "load/open_symbol.h"

enum {
    NB_MOST_INTEGRALS = 1 << 22
};

/* a_0 .. a_(count-1), and an estimate of the absolute error of each. For a symbol on the whole
 * circle, their imaginary parts follow them. */
nb_status nb_fourier_coefficients(const nb_open_symbol *symbol, int64_t n, int64_t count,
                                  nb_real *a, nb_real *uncertainty, nb_error *error);

#endif
