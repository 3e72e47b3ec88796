/* A formula in t or k, and in h and n, as a program for a stack of balls. Debian's expression
 * libraries stop at double. */
#ifndef EXPR_FORMULA_H
#define EXPR_FORMULA_H

#include "operation.h"

enum {
    FORMULA_MAX_LENGTH = 10000,
    FORMULA_MAX_NESTING = 100
};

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
    const operation *operation;
    acb_t constant;
} step;

typedef struct formula {
    step *steps;
    size_t count;
    size_t stack_depth;
    bool uses_n;
    bool is_in_lags; /* STEP_T is then the lag k, and i is known */
} formula;

/* Whatever the outcome, the caller frees the formula. */
nb_status formula_parse(const char *text, formula *f, nb_error *error);
nb_status formula_parse_in_lags(const char *text, formula *f, nb_error *error);
void formula_free(formula *f);
/* True if i has a part in the steps from this one on. */
bool formula_is_complex(const formula *f, size_t from);

/* The value of a step that is a constant or a variable. */
void formula_load(const step *s, int64_t n, const acb_t t, slong bits, acb_t value);
/* Its state is a formula. Thread-safe. */
nb_ball_formula formula_evaluate;

/* Over a box of angles, from Taylor series about its middle. Slower, but it sees through terms that
 * cancel, as in t - sin(t), where plain balls grow too wide. */
nb_ball_formula formula_evaluate_centred;

#endif
