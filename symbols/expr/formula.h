/* A formula in t or k, and in h and n, as a program for a stack of balls. Debian's expression
 * libraries stop at double. */
#ifndef EXPR_FORMULA_H
#define EXPR_FORMULA_H

#include "condition.h"

enum {
    FORMULA_MAX_LENGTH = 10000,
    FORMULA_MAX_NESTING = 100
};

typedef enum step_kind {
    STEP_CONSTANT,
    STEP_T,
    STEP_H,
    STEP_N,
    STEP_OPERATION
} step_kind;

typedef struct step {
    step_kind kind;
    const operation *operation;
    operand constant;
    size_t length;   /* of the part of the formula that ends here, in steps */
    bool is_complex; /* i has a part in its value */
    bool is_norm;    /* z conj(z) */
} step;

typedef enum dialect {
    IN_ANGLES,
    ON_CIRCLE, /* i is known */
    IN_LAGS,   /* so it is here, and STEP_T is the lag k */
    IN_NUMBERS /* i, but no variable */
} dialect;

typedef struct formula {
    step *steps;
    size_t count;
    size_t stack_depth;
    bool uses_n;
    dialect dialect;
} formula;

/* Whatever the outcome, the caller frees the formula. */
nb_status formula_parse_as(dialect language, const char *text, formula *f, nb_error *error);
nb_status formula_parse(const char *text, formula *f, nb_error *error); /* IN_ANGLES */
void formula_free(formula *f);

static inline bool formula_is_complex(const formula *f) {
    return f->steps[f->count - 1].is_complex;
}

/* How many values it takes from the stack. It leaves one. */
static inline int step_arity(const step *s) {
    return s->kind == STEP_OPERATION ? operation_arity(s->operation) : 0;
}

static inline origin step_origin(const step *s) {
    return s->kind == STEP_CONSTANT ? s->constant.origin : FROM_VARIABLES;
}

/* The value of a step that is a constant or a variable. */
void formula_load(const step *s, int64_t n, const acb_t t, slong bits, acb_t value);
/* Its state is a formula. Thread-safe. */
nb_ball_formula formula_evaluate;

/* Over a box of angles, from Taylor series about its middle. Slower, but it sees through terms that
 * cancel, as in t - sin(t), where plain balls grow too wide. */
nb_ball_formula formula_evaluate_centred;

#endif
