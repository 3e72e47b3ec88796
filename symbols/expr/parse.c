/* whole   = sum [("==" | "!=" | "<=" | ">=" | "<" | ">") sum]
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | "/") signed}
 * signed  = ("+" | "-") signed | atom [("^" | "**") signed]
 * atom    = number | name | name "(" whole {"," whole} ")" | "(" whole ")" */
#include "formula.h"

#include <strings.h>

enum {
    MOST_STEPS = 4 * FORMULA_MAX_LENGTH
};

typedef struct parser {
    const char *text, *at;
    formula *f;
    size_t room;  /* for steps */
    size_t depth; /* of the stack */
    int nesting;
    nb_status status;
    nb_error *error;
} parser;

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

/* No character of the text makes more than one step, so only copies can run out of room. */
static step *emit(parser *p, step_kind kind) {
    formula *f = p->f;
    step *made = &f->steps[f->count++];
    *made = (step){.kind = kind, .length = 1};
    acb_init(made->constant.value);
    p->depth += kind != STEP_OPERATION;
    f->stack_depth = p->depth > f->stack_depth ? p->depth : f->stack_depth;
    f->uses_n = f->uses_n || kind == STEP_H || kind == STEP_N;
    return made;
}

static acb_ptr emit_constant(parser *p) {
    return emit(p, STEP_CONSTANT)->constant.value;
}

static step *last_step(const parser *p) {
    return &p->f->steps[p->f->count - 1];
}

/* The last steps are its operands. */
static void fold_constants(parser *p, const operation *op) {
    const int arity = operation_arity(op);
    operand x[MOST_OPERANDS];
    p->f->count -= (size_t)arity - 1;
    step *first = last_step(p);
    for (int i = 0; i < arity; i++) {
        x[i] = first[i].constant;
    }
    condition_apply(op, x, NB_EXACT_BITS);
    snap_to_integer(acb_realref(x->value));
    snap_to_integer(acb_imagref(x->value));
    first->constant = x[0];
    first->is_complex = acb_is_finite(x->value) && !acb_is_real(x->value);
    for (int i = 1; i < arity; i++) {
        acb_clear(x[i].value);
    }
}

static void emit_operation(parser *p, const operation *op) {
    if (p->status != NB_OK) {
        return;
    }
    size_t length = 0;
    bool is_constant = true;
    bool is_complex = false;
    for (int i = 0; i < operation_arity(op); i++) {
        const step *argument = last_step(p) - length;
        is_constant = is_constant && argument->kind == STEP_CONSTANT;
        is_complex = is_complex || argument->is_complex;
        length += argument->length;
    }
    p->depth -= (size_t)operation_arity(op) - 1;
    if (is_complex && operation_needs_order(op)) {
        mistake(p, op->holds_if != 0 ? "a comparison needs real sides, which end"
                                     : "this function needs real arguments, which end");
    } else if (is_constant) {
        fold_constants(p, op);
    } else {
        step *made = emit(p, STEP_OPERATION);
        made->operation = op;
        made->length += length;
        made->is_complex = is_complex && !operation_is(op, "abs");
    }
}

static void emit_named(parser *p, const char *name) {
    emit_operation(p, operation_named(name, strlen(name)));
}

/* As the root of z conj(z), in which conj(z) is z with -i for i. That continues to complex t. */
static void emit_modulus(parser *p) {
    formula *f = p->f;
    const size_t length = last_step(p)->length;
    p->room += length;
    step *steps = p->room <= MOST_STEPS ? realloc(f->steps, p->room * sizeof *steps) : NULL;
    if (steps == NULL) {
        mistake(p, "too many moduli within each other, which end");
        return;
    }
    f->steps = steps;
    for (step *copy = steps + f->count; copy < steps + f->count + length; copy++) {
        const step *original = copy - length;
        *copy = *original;
        acb_init(copy->constant.value);
        acb_conj(copy->constant.value, original->constant.value);
    }
    f->count += length;
    f->stack_depth++;
    p->depth++;
    emit_named(p, "*");
    last_step(p)->is_norm = true;
    last_step(p)->is_complex = false;
    emit_named(p, "|z|");
}

static void parse_whole(parser *p);

static size_t name_length(const char *text) {
    return strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
}

static bool accept_name(parser *p, const char *name) {
    const size_t length = name_length(p->at);
    const bool found = length == strlen(name) && strncasecmp(p->at, name, length) == 0;
    p->at += found ? length : 0;
    return found;
}

/* j0(x) is jv(0, x). Null for any other name. */
static const operation *bessel_of_fixed_order(const char *name) {
    const bool fits = name_length(name) == 2 && (name[1] == '0' || name[1] == '1');
    return fits ? operation_named((const char[]){name[0], 'v'}, 2) : NULL;
}

static bool parse_call(parser *p) {
    const operation *bessel = bessel_of_fixed_order(p->at);
    const operation *op = bessel != NULL ? bessel : operation_named(p->at, name_length(p->at));
    if (op == NULL) {
        return false;
    }
    if (bessel != NULL) {
        acb_set_si(emit_constant(p), p->at[1] - '0');
    }
    p->at += name_length(p->at);
    expect(p, "(", "expected '(' after the function");
    parse_whole(p);
    for (int given = bessel != NULL ? 2 : 1; given < operation_arity(op); given++) {
        expect(p, ",",
               given == 1 ? "expected ',' and a second argument"
                          : "expected ',' and a third argument");
        parse_whole(p);
    }
    const bool is_on_values =
        p->f->dialect == IN_LAGS || p->status != NB_OK || last_step(p)->kind == STEP_CONSTANT;
    if (!is_on_values && operation_is(op, "abs") && last_step(p)->is_complex) {
        emit_modulus(p);
    } else {
        emit_operation(p, is_on_values ? operation_on_values(op) : op);
    }
    expect(p, ")", "expected an operator or ')'");
    return true;
}

static void parse_number(parser *p) {
    nb_real unused = 0;
    if (nb_scan_decimal(p->at, &unused) == NULL) {
        mistake(p, "a bad or too large number");
        return;
    }
    p->at = nb_scan_decimal_ball(p->at, NB_EXACT_BITS, acb_realref(emit_constant(p)));
}

static bool parse_variable(parser *p) {
    if (p->f->dialect == IN_NUMBERS) {
        return false;
    }
    if (p->f->dialect == IN_LAGS
            ? accept_name(p, "k")
            : accept_name(p, "t") || accept_name(p, "theta") || accept(p, "\xCE\xB8")) {
        emit(p, STEP_T);
    } else if (accept_name(p, "h")) {
        emit(p, STEP_H);
    } else if (accept_name(p, "n")) {
        emit(p, STEP_N);
    } else {
        return false;
    }
    return true;
}

static void parse_atom(parser *p) {
    static const char *const unknown[] = {
        [IN_ANGLES] = "an unknown name (the variables are t, theta, h and n)",
        [ON_CIRCLE] = "an unknown name (the variables are t, theta, h, n and i)",
        [IN_LAGS] = "an unknown name (the variables are k, h, n and i)",
        [IN_NUMBERS] = "an unknown name (the constants are pi, e and i)"};
    if (accept(p, "(")) {
        parse_whole(p);
        expect(p, ")", "expected an operator or ')'");
    } else if ((*p->at >= '0' && *p->at <= '9') || *p->at == '.') {
        parse_number(p);
    } else if (p->f->dialect != IN_ANGLES && accept_name(p, "i")) {
        acb_onei(emit_constant(p));
        last_step(p)->is_complex = true;
    } else if (accept_name(p, "pi") || accept(p, "\xCF\x80")) {
        acb_const_pi(emit_constant(p), NB_EXACT_BITS);
    } else if (accept_name(p, "e")) {
        arb_const_e(acb_realref(emit_constant(p)), NB_EXACT_BITS);
    } else if (accept_name(p, "i")) {
        p->at--;
        mistake(p, "an unknown name (circle: knows i, but expr: does not)");
    } else if (!parse_variable(p) && !parse_call(p)) {
        const bool is_name = (*p->at | 0x20) >= 'a' && (*p->at | 0x20) <= 'z';
        mistake(p, is_name ? unknown[p->f->dialect] : "expected a number, a name or '('");
    }
}

static void parse_signed(parser *p) {
    if (++p->nesting > FORMULA_MAX_NESTING) {
        mistake(p, "nested deeper than the limit of 100");
    }
    if (accept_minus(p)) {
        parse_signed(p);
        emit_named(p, "~");
    } else if (accept(p, "+")) {
        parse_signed(p);
    } else if (p->status == NB_OK) {
        parse_atom(p);
        if (accept(p, "^") || accept(p, "**")) {
            parse_signed(p);
            emit_named(p, "pow");
        }
    }
    p->nesting--;
}

static void parse_product(parser *p) {
    parse_signed(p);
    for (bool times = accept(p, "*"); times || accept(p, "/"); times = accept(p, "*")) {
        parse_signed(p);
        emit_named(p, times ? "*" : "/");
    }
}

static void parse_sum(parser *p) {
    parse_product(p);
    for (bool plus = accept(p, "+"); plus || accept_minus(p); plus = accept(p, "+")) {
        parse_product(p);
        emit_named(p, plus ? "+" : "-");
    }
}

/* Null if none comes next. */
static const operation *next_comparison(const parser *p) {
    const size_t length = strspn(p->at, "<>=!");
    return length > 0 ? operation_named(p->at, length) : NULL;
}

static void parse_whole(parser *p) {
    parse_sum(p);
    const operation *comparison = next_comparison(p);
    if (comparison != NULL && accept(p, comparison->name)) {
        parse_sum(p);
        emit_operation(p, comparison);
    }
    if (next_comparison(p) != NULL) {
        mistake(p, "comparisons do not chain, so write a<b<c as (a<b)*(b<c); the second is");
    } else if (strspn(p->at, "<>=!") > 0) {
        mistake(p, "expected one of the comparisons == != < <= > >=");
    }
}

nb_status formula_parse_as(dialect language, const char *text, formula *f, nb_error *error) {
    *f = (formula){.dialect = language};
    nb_ball_tidy_after_thread();
    if (strlen(text) > FORMULA_MAX_LENGTH) {
        return NB_FAIL(error, NB_BAD_INPUT, "the formula is longer than the limit of %d bytes",
                       FORMULA_MAX_LENGTH);
    }
    f->steps = calloc(strlen(text) + 1, sizeof *f->steps);
    if (f->steps == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    parser p = {.text = text, .at = text, .f = f, .room = strlen(text) + 1, .error = error};
    parse_whole(&p);
    if (*p.at != '\0') {
        mistake(&p, *p.at == ')' ? "a ')' without its '('" : "expected an operator such as *");
    }
    return p.status;
}

nb_status formula_parse(const char *text, formula *f, nb_error *error) {
    return formula_parse_as(IN_ANGLES, text, f, error);
}

void formula_free(formula *f) {
    for (size_t i = 0; i < f->count; i++) {
        acb_clear(f->steps[i].constant.value);
    }
    free(f->steps);
}
