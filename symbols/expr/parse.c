/* sum     = product {("+" | "-") product}
 * product = signed {("*" | "/") signed}
 * signed  = ("+" | "-") signed | atom [("^" | "**") signed]
 * atom    = number | name | name "(" sum ["," sum] ")" | "(" sum ")" */
#include "formula.h"

#include <nasbench/number.h>

#include <strings.h>

typedef struct parser {
    const char *text, *at;
    formula *f;
    size_t depth; /* of the stack */
    int nesting;
    nb_status status;
    nb_error *error;
} parser;

static int sign_of(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t rounding) {
    return mpfr_nan_p(x) ? mpfr_set(result, x, rounding)
                         : mpfr_set_si(result, mpfr_sgn(x), rounding);
}

static const struct {
    const char *name;
    unary_function *unary;
    binary_function *binary;
} functions[] = {
    {"sin", mpfr_sin, NULL},        {"cos", mpfr_cos, NULL},     {"tan", mpfr_tan, NULL},
    {"cot", mpfr_cot, NULL},        {"sec", mpfr_sec, NULL},     {"csc", mpfr_csc, NULL},
    {"asin", mpfr_asin, NULL},      {"acos", mpfr_acos, NULL},   {"atan", mpfr_atan, NULL},
    {"sinh", mpfr_sinh, NULL},      {"cosh", mpfr_cosh, NULL},   {"tanh", mpfr_tanh, NULL},
    {"asinh", mpfr_asinh, NULL},    {"acosh", mpfr_acosh, NULL}, {"atanh", mpfr_atanh, NULL},
    {"exp", mpfr_exp, NULL},        {"expm1", mpfr_expm1, NULL}, {"log", mpfr_log, NULL},
    {"ln", mpfr_log, NULL},         {"log1p", mpfr_log1p, NULL}, {"log2", mpfr_log2, NULL},
    {"log10", mpfr_log10, NULL},    {"sqrt", mpfr_sqrt, NULL},   {"cbrt", mpfr_cbrt, NULL},
    {"abs", mpfr_abs, NULL},        {"sign", sign_of, NULL},     {"floor", mpfr_rint_floor, NULL},
    {"ceil", mpfr_rint_ceil, NULL}, {"erf", mpfr_erf, NULL},     {"erfc", mpfr_erfc, NULL},
    {"gamma", mpfr_gamma, NULL},    {"pow", NULL, mpfr_pow},     {"atan2", NULL, mpfr_atan2},
    {"min", NULL, mpfr_min},        {"max", NULL, mpfr_max},     {NULL, NULL, NULL},
};

/* Only the first mistake is kept. Positions count characters from 1. */
static void mistake(parser *p, const char *what) {
    if (p->status != NB_OK) {
        return;
    }
    size_t position = 1;
    for (const char *c = p->text; c < p->at; c++) {
        position += (*c & 0xC0) != 0x80;
    }
    p->status =
        *p->at == '\0'
            ? NB_FAIL(p->error, NB_BAD_INPUT, "%s at position %zu, the end", what, position)
            : NB_FAIL(p->error, NB_BAD_INPUT, "%s at position %zu: '%.20s'", what, position, p->at);
}

static bool accept(parser *p, const char *token) {
    p->at += strspn(p->at, " \t\r\n");
    const bool found = p->status == NB_OK && strncmp(p->at, token, strlen(token)) == 0;
    p->at += found ? strlen(token) : 0;
    return found;
}

static bool accept_minus(parser *p) {
    return accept(p, "-") || accept(p, "\xE2\x88\x92");
}

static void expect(parser *p, const char *token, const char *what) {
    if (!accept(p, token)) {
        mistake(p, what);
    }
}

/* Each step uses up a character of the text, so there is always room. */
static step *emit(parser *p, step_kind kind) {
    formula *f = p->f;
    step *made = &f->steps[f->count++];
    made->kind = kind;
    if (kind == STEP_CONSTANT) {
        mpfr_init2(made->constant, FORMULA_EXACT_BITS);
    }
    p->depth += kind < STEP_UNARY;
    p->depth -= kind == STEP_BINARY && p->depth > 0;
    f->stack_depth = p->depth > f->stack_depth ? p->depth : f->stack_depth;
    f->uses_n = f->uses_n || kind == STEP_H || kind == STEP_N;
    return made;
}

static void parse_sum(parser *p);

static bool accept_name(parser *p, const char *name) {
    const size_t length =
        strspn(p->at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
    const bool found = length == strlen(name) && strncasecmp(p->at, name, length) == 0;
    p->at += found ? length : 0;
    return found;
}

static bool parse_call(parser *p) {
    size_t i = 0;
    while (functions[i].name != NULL && !accept_name(p, functions[i].name)) {
        i++;
    }
    if (functions[i].name == NULL) {
        return false;
    }
    expect(p, "(", "expected '(' after the function");
    parse_sum(p);
    if (functions[i].binary != NULL) {
        expect(p, ",", "expected ',' and a second argument");
        parse_sum(p);
    }
    expect(p, ")", "expected an operator or ')'");
    step *call = emit(p, functions[i].binary != NULL ? STEP_BINARY : STEP_UNARY);
    call->unary = functions[i].unary;
    call->binary = functions[i].binary;
    return true;
}

static void parse_number(parser *p) {
    nb_real unused = 0;
    const char *end = nb_scan_decimal(p->at, &unused);
    char *digits = end != NULL ? strndup(p->at, (size_t)(end - p->at)) : NULL;
    if (digits == NULL) {
        mistake(p, "a bad or too large number");
        return;
    }
    mpfr_set_str(emit(p, STEP_CONSTANT)->constant, digits, 10, MPFR_RNDN);
    free(digits);
    p->at = end;
}

static void parse_atom(parser *p) {
    if (accept(p, "(")) {
        parse_sum(p);
        expect(p, ")", "expected an operator or ')'");
    } else if ((*p->at >= '0' && *p->at <= '9') || *p->at == '.') {
        parse_number(p);
    } else if (accept_name(p, "t") || accept_name(p, "theta") || accept(p, "\xCE\xB8")) {
        emit(p, STEP_T);
    } else if (accept_name(p, "h")) {
        emit(p, STEP_H);
    } else if (accept_name(p, "n")) {
        emit(p, STEP_N);
    } else if (accept_name(p, "pi") || accept(p, "\xCF\x80")) {
        mpfr_const_pi(emit(p, STEP_CONSTANT)->constant, MPFR_RNDN);
    } else if (accept_name(p, "e")) {
        mpfr_ptr e = emit(p, STEP_CONSTANT)->constant;
        mpfr_set_ui(e, 1, MPFR_RNDN);
        mpfr_exp(e, e, MPFR_RNDN);
    } else if (!parse_call(p)) {
        const bool is_name = (*p->at | 0x20) >= 'a' && (*p->at | 0x20) <= 'z';
        mistake(p, is_name ? "an unknown name (the variables are t, theta, h and n)"
                           : "expected a number, a name or '('");
    }
}

static void parse_signed(parser *p) {
    if (++p->nesting > FORMULA_MAX_NESTING) {
        mistake(p, "nested deeper than the limit of 100");
    }
    if (accept_minus(p)) {
        parse_signed(p);
        emit(p, STEP_UNARY)->unary = mpfr_neg;
    } else if (accept(p, "+")) {
        parse_signed(p);
    } else if (p->status == NB_OK) {
        parse_atom(p);
        if (accept(p, "^") || accept(p, "**")) {
            parse_signed(p);
            emit(p, STEP_BINARY)->binary = mpfr_pow;
        }
    }
    p->nesting--;
}

static void parse_product(parser *p) {
    parse_signed(p);
    for (bool times = accept(p, "*"); times || accept(p, "/"); times = accept(p, "*")) {
        parse_signed(p);
        emit(p, STEP_BINARY)->binary = times ? mpfr_mul : mpfr_div;
    }
}

static void parse_sum(parser *p) {
    parse_product(p);
    for (bool plus = accept(p, "+"); plus || accept_minus(p); plus = accept(p, "+")) {
        parse_product(p);
        emit(p, STEP_BINARY)->binary = plus ? mpfr_add : mpfr_sub;
    }
}

nb_status formula_parse(const char *text, formula *f, nb_error *error) {
    nb_mpfr_tidy_after_thread();
    *f = (formula){0};
    if (strlen(text) > FORMULA_MAX_LENGTH) {
        return NB_FAIL(error, NB_BAD_INPUT, "the formula is longer than the limit of %d bytes",
                       FORMULA_MAX_LENGTH);
    }
    f->steps = calloc(strlen(text) + 1, sizeof *f->steps);
    if (f->steps == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    parser p = {.text = text, .at = text, .f = f, .error = error};
    parse_sum(&p);
    if (*p.at != '\0') {
        mistake(&p, *p.at == ')' ? "a ')' without its '('" : "expected an operator such as *");
    }
    return p.status;
}

void formula_free(formula *f) {
    for (size_t i = 0; i < f->count; i++) {
        if (f->steps[i].kind == STEP_CONSTANT) {
            mpfr_clear(f->steps[i].constant);
        }
    }
    free(f->steps);
}
