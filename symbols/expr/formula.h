/* A formula in t, h and n, as a program for a stack of MPFR numbers. The extra digits absorb the
 * cancellation in forms such as 1 - cos(t). Debian's expression libraries stop at double. */
#ifndef EXPR_FORMULA_H
#define EXPR_FORMULA_H

#include <nasbench/multiprecision.h>

enum {
    FORMULA_MAX_LENGTH = 10000,
    FORMULA_MAX_NESTING = 100,
    FORMULA_EXACT_BITS = 512
};

typedef int unary_function(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
typedef int binary_function(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

typedef enum step_kind {
    STEP_CONSTANT,
    STEP_T,
    STEP_H,
    STEP_N,
    STEP_UNARY,
    STEP_BINARY
} step_kind;

typedef struct step {
    step_kind kind;
    unary_function *unary;
    binary_function *binary;
    mpfr_t constant;
} step;

typedef struct formula {
    step *steps;
    size_t count;
    size_t stack_depth;
    bool uses_n;
} formula;

/* Whatever the outcome, the caller frees the formula. */
nb_status formula_parse(const char *text, formula *f, nb_error *error);
void formula_free(formula *f);
/* In the precision of the result. Thread-safe. */
void formula_evaluate(const formula *f, int64_t n, const mpfr_t t, mpfr_t result);

#endif
