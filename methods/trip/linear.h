/* Small complex matrices in binary128, row by row, which LAPACK does not have. */
#ifndef TRIP_LINEAR_H
#define TRIP_LINEAR_H

#include <nasbench/plugin.h>

#include <quadmath.h>

typedef __complex128 number;

static inline number number_of(nb_real re, nb_real im) {
    number z = re;
    __imag__ z = im;
    return z;
}

static inline number conjugate(number z) {
    return number_of(__real__ z, -__imag__ z);
}

static inline nb_real squared(number z) {
    return __real__ z * __real__ z + __imag__ z * __imag__ z;
}

/* [A, B] becomes [junk, A^-1 B]. Returns det A. */
number solve_in_place(int order, int columns, number *matrix);
/* T becomes the upper triangular Z* T Z. False if it does not converge. */
bool find_schur_form(int order, number *t, number *z);
/* Exchanges the eigenvalues at `place` and after it. */
void swap_in_schur_form(int order, number *t, number *z, int place);

#endif
