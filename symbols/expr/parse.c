/* sum     = product {("+" | "-") product}
 * product = signed {("*" | "/") signed}
 * signed  = ("+" | "-") signed | atom [("^" | "**") signed]
 * atom    = number | name | name "(" sum ["," sum] ")" | "(" sum ")" */
#include "formula.h"

#include <strings.h>

typedef struct parser {
    const char *text, *at;
    formula *f;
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

/* Each step uses up a character of the text, so there is always room. */
static step *emit(parser *p, step_kind kind) {
    formula *f = p->f;
    step *made = &f->steps[f->count++];
    made->kind = kind;
    acb_init(made->constant);
    p->depth += kind < STEP_UNARY;
    f->stack_depth = p->depth > f->stack_depth ? p->depth : f->stack_depth;
    f->uses_n = f->uses_n || kind == STEP_H || kind == STEP_N;
    return made;
}

/* An operation on constants is carried out at once. */
static void emit_operation(parser *p, const operation *op) {
    if (p->status != NB_OK) {
        return;
    }
    const bool binary = op->binary != NULL;
    step *last = &p->f->steps[p->f->count - 1];
    step *first = last - binary;
    p->depth -= binary;
    if (first->kind != STEP_CONSTANT || last->kind != STEP_CONSTANT) {
        emit(p, binary ? STEP_BINARY : STEP_UNARY)->operation = op;
        return;
    }
    operation_apply(op, first->constant, last->constant, NB_EXACT_BITS);
    snap_to_integer(acb_realref(first->constant));
    if (binary) {
        acb_clear(last->constant);
        p->f->count--;
    }
}

static void emit_named(parser *p, const char *name) {
    emit_operation(p, operation_named(name, strlen(name)));
}

static void parse_sum(parser *p);

static size_t name_length(const char *text) {
    return strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
}

static bool accept_name(parser *p, const char *name) {
    const size_t length = name_length(p->at);
    const bool found = length == strlen(name) && strncasecmp(p->at, name, length) == 0;
    p->at += found ? length : 0;
    return found;
}

static bool parse_call(parser *p) {
    const operation *op = operation_named(p->at, name_length(p->at));
    const size_t start = p->f->count;
    if (op == NULL) {
        return false;
    }
    p->at += strlen(op->name);
    expect(p, "(", "expected '(' after the function");
    parse_sum(p);
    if (op->binary != NULL) {
        expect(p, ",", "expected ',' and a second argument");
        parse_sum(p);
    }
    if (operation_needs_order(op) && formula_is_complex(p->f, start)) {
        mistake(p, "this function needs real arguments, which end");
    }
    expect(p, ")", "expected an operator or ')'");
    emit_operation(p, p->f->is_in_lags ? operation_on_values(op) : op);
    return true;
}

static void parse_number(parser *p) {
    nb_real unused = 0;
    if (nb_scan_decimal(p->at, &unused) == NULL) {
        mistake(p, "a bad or too large number");
        return;
    }
    p->at =
        nb_scan_decimal_ball(p->at, NB_EXACT_BITS, acb_realref(emit(p, STEP_CONSTANT)->constant));
}

static bool accept_variable(parser *p) {
    return p->f->is_in_lags
               ? accept_name(p, "k")
               : accept_name(p, "t") || accept_name(p, "theta") || accept(p, "\xCE\xB8");
}

static void parse_atom(parser *p) {
    if (accept(p, "(")) {
        parse_sum(p);
        expect(p, ")", "expected an operator or ')'");
    } else if ((*p->at >= '0' && *p->at <= '9') || *p->at == '.') {
        parse_number(p);
    } else if (accept_variable(p)) {
        emit(p, STEP_T);
    } else if (p->f->is_in_lags && accept_name(p, "i")) {
        acb_onei(emit(p, STEP_CONSTANT)->constant);
    } else if (accept_name(p, "h")) {
        emit(p, STEP_H);
    } else if (accept_name(p, "n")) {
        emit(p, STEP_N);
    } else if (accept_name(p, "pi") || accept(p, "\xCF\x80")) {
        acb_const_pi(emit(p, STEP_CONSTANT)->constant, NB_EXACT_BITS);
    } else if (accept_name(p, "e")) {
        arb_const_e(acb_realref(emit(p, STEP_CONSTANT)->constant), NB_EXACT_BITS);
    } else if (!parse_call(p)) {
        const bool is_name = (*p->at | 0x20) >= 'a' && (*p->at | 0x20) <= 'z';
        const char *unknown = p->f->is_in_lags
                                  ? "an unknown name (the variables are k, h, n and i)"
                                  : "an unknown name (the variables are t, theta, h and n)";
        mistake(p, is_name ? unknown : "expected a number, a name or '('");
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

static nb_status parse(const char *text, formula *f, nb_error *error) {
    nb_ball_tidy_after_thread();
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

nb_status formula_parse(const char *text, formula *f, nb_error *error) {
    *f = (formula){0};
    return parse(text, f, error);
}

nb_status formula_parse_in_lags(const char *text, formula *f, nb_error *error) {
    *f = (formula){.is_in_lags = true};
    return parse(text, f, error);
}

bool formula_is_complex(const formula *f, size_t from) {
    bool is_complex = false;
    for (size_t i = from; f->is_in_lags && i < f->count; i++) {
        is_complex = is_complex ||
                     (acb_is_finite(f->steps[i].constant) && !acb_is_real(f->steps[i].constant));
    }
    return is_complex;
}

void formula_free(formula *f) {
    for (size_t i = 0; i < f->count; i++) {
        acb_clear(f->steps[i].constant);
    }
    free(f->steps);
}
