/* Samples could miss a narrow feature. So f(t) and f(-t) are compared modulo a large prime, where
 * t and the constants are arbitrary numbers, and each function is a hash with its symmetry. Two
 * different expressions then agree by a chance of about 2^-60 for each step. */
#include "parity.h"

#include <flint/ulong_extras.h>

#define PRIME UWORD(0x1FFFFFFFFFFFFFFF)

/* With the mixing of SplitMix64. */
static ulong hash(ulong a, ulong b) {
    ulong x = a * UWORD(0x9E3779B97F4A7C15) + b + 1;
    x = (x ^ x >> 30) * UWORD(0xBF58476D1CE4E5B9);
    x = (x ^ x >> 27) * UWORD(0x94D049BB133111EB);
    return (x ^ x >> 31) % PRIME;
}

static ulong hash_text(const char *text) {
    ulong sum = 0;
    for (; *text != '\0'; text++) {
        sum = hash(sum, (ulong)*text);
    }
    return sum;
}

static ulong times(ulong x, ulong y) {
    return n_mulmod2(x, y, PRIME);
}

static ulong minus(ulong x, ulong y) {
    return n_submod(x, y, PRIME);
}

static ulong even_hash(ulong name, ulong x) {
    return hash(name, times(x, x));
}

static ulong of_number(const arb_t x) {
    if (arb_is_zero(x)) {
        return 0;
    }
    arb_t size;
    arb_init(size);
    arb_abs(size, x);
    char *digits = arb_dump_str(size);
    const ulong value = hash_text(digits);
    flint_free(digits);
    arb_clear(size);
    return arb_is_negative(x) ? minus(0, value) : value;
}

static ulong of_leaf(const step *s, ulong t) {
    if (s->kind != STEP_CONSTANT) {
        return s->kind == STEP_T ? t : hash(0, s->kind);
    }
    return minus(of_number(acb_realref(s->constant.value)),
                 times(hash_text("i"), of_number(acb_imagref(s->constant.value))));
}

static bool is_among(const operation *op, const char *names) {
    char word[16];
    snprintf(word, sizeof word, " %s ", op->name);
    return strstr(names, word) != NULL;
}

/* Of a function of x, whose parity is that of the step if it is a whole number. */
static ulong by_parity_of(const step *s, ulong name, ulong x) {
    if (s->kind != STEP_CONSTANT || !acb_is_int(s->constant.value)) {
        return hash(name, x);
    }
    const bool is_even = arf_is_int_2exp_si(arb_midref(acb_realref(s->constant.value)), 1);
    return times(even_hash(name, x), is_even ? 1 : x);
}

static ulong of_operation(const step *s, const ulong *operands) {
    const operation *op = s->operation;
    const ulong name = hash_text(op->name);
    const ulong x = operands[0];
    const ulong y = operands[operation_arity(op) - 1];
    if (op->is_choice) {
        return minus(y, times(even_hash(name, x), minus(y, operands[1])));
    }
    if (is_among(op, " + - ~ ")) {
        return operation_is(op, "+") ? n_addmod(x, y, PRIME) : minus(op->unary != NULL ? 0 : x, y);
    }
    if (operation_is(op, "*") || (operation_is(op, "/") && y != 0)) {
        return times(x, operation_is(op, "*") ? y : n_invmod(y, PRIME));
    }
    if (is_among(op, " < <= > >= ")) {
        return hash(op->holds_if & IS_EQUAL, op->holds_if & IS_ABOVE ? minus(x, y) : minus(y, x));
    }
    if (is_among(op, " == != min max ")) {
        return even_hash(op->holds_if != 0 ? name : hash(name, n_addmod(x, y, PRIME)), minus(x, y));
    }
    if (operation_is(op, "pow")) {
        return by_parity_of(s - 1, hash(name, y), x);
    }
    if (is_among(op, " besselj jv besseli iv ")) {
        return by_parity_of(s - 1 - s[-1].length, hash(name, x), y);
    }
    if (is_among(op, " cos sec cosh abs sinc ")) {
        return even_hash(name, x);
    }
    if (is_among(op, " sin tan cot csc asin atan sinh tanh asinh atanh cbrt sign erf ")) {
        return times(x, even_hash(name, x));
    }
    return hash(hash(name, x), y);
}

static ulong of_formula(const formula *f, ulong t) {
    ulong *stack = flint_calloc(f->stack_depth, sizeof *stack);
    ulong *next = stack;
    for (const step *s = f->steps; s < f->steps + f->count; s++) {
        next -= step_arity(s);
        *next = s->kind == STEP_OPERATION ? of_operation(s, next) : of_leaf(s, t);
        next++;
    }
    const ulong value = stack[0];
    flint_free(stack);
    return value;
}

bool parity_is_even(const formula *f) {
    const ulong t = hash_text("t");
    return of_formula(f, t) == of_formula(f, minus(0, t));
}
