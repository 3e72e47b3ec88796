/* MPFR with its binary128 conversions, for plugins that need more than 113 bits. */
#ifndef NASBENCH_MULTIPRECISION_H
#define NASBENCH_MULTIPRECISION_H

#include <nasbench/plugin.h>

#define MPFR_WANT_FLOAT128
/* The macros of MPFR do not pass strict warnings; its functions do. */
#define MPFR_USE_NO_MACRO
#ifdef __clang__
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): MPFR's name for it */
#define _Float128 __float128
#endif
#include <mpfr.h>

#endif
