/* Bessel functions of an order and an argument, by the rules of operation_apply. */
#ifndef EXPR_BESSEL_H
#define EXPR_BESSEL_H

#include "operation.h"

binary_function bessel_j, bessel_y, bessel_i, bessel_k;

#endif
