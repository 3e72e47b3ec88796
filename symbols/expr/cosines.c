/* The formula is run on Laurent polynomials in w = exp(it/4). To decide for all n at once, each
 * constant that depends on n is replaced by a number that is unrelated to any other. */
#include "cosines.h"

#include <math.h>

enum {
    PARTS_OF_T = 4,
    MAX_DEGREE = 120,
    MAX_REACH = 2 * MAX_DEGREE * PARTS_OF_T,
    BITS = NB_EXACT_BITS
};

typedef enum form {
    CONSTANT,
    LINEAR,  /* p(t) */
    LAURENT, /* p(w) / w^(degree of p / 2) */
    MODULUS, /* |that|^exponent */
    OTHER
} form;

typedef struct term {
    form form;
    bool varies; /* with n */
    acb_poly_t p;
    acb_t exponent;
} term;

static slong reach_of(const term *x) {
    return x->p->length / 2;
}

/* A real function has as many powers of 1/w as of w, so both ends go together. */
static void trim(term *x) {
    while (x->p->length > 2 && acb_contains_zero(x->p->coeffs)) {
        acb_poly_truncate(x->p, x->p->length - 1);
        acb_poly_shift_right(x->p, x->p, 1);
    }
}

/* a_0 >= 2 sum |a_k|, as in 2 - 2 cos t */
static bool is_plainly_nonnegative(const term *x) {
    arb_t rest;
    arb_t size;
    arb_init(rest);
    arb_init(size);
    for (slong k = 0; k < x->p->length; k++) {
        acb_abs(size, x->p->coeffs + k, BITS);
        (k == reach_of(x) ? arb_add : arb_sub)(
            rest, rest, k == reach_of(x) ? acb_realref(x->p->coeffs + k) : size, BITS);
    }
    const bool nonnegative = !x->varies && !arb_is_negative(rest);
    arb_clear(rest);
    arb_clear(size);
    return nonnegative;
}

/* The value of a whole number from -MAX_REACH to MAX_REACH; beyond that for any other. */
static slong small_integer(const acb_t z) {
    const double nearest = round(arf_get_d(arb_midref(acb_realref(z)), ARF_RND_NEAR));
    const bool whole = fabs(nearest) <= MAX_REACH &&
                       arb_contains_si(acb_realref(z), (slong)nearest) &&
                       mag_cmp_2exp_si(arb_radref(acb_realref(z)), -BITS / 2) < 0;
    return whole ? (slong)nearest : MAX_REACH + 1;
}

/* A whole power of a modulus is a polynomial if it is even, or if the sign is known. */
static void open_modulus(term *x) {
    const slong power = x->form == MODULUS ? small_integer(x->exponent) : -1;
    if (power >= 0 && power * FLINT_MAX(1, reach_of(x)) <= MAX_REACH &&
        (power % 2 == 0 || is_plainly_nonnegative(x))) {
        acb_poly_pow_ui(x->p, x->p, (ulong)power, BITS);
        x->form = LAURENT;
    }
}

static form raise_to(term *x, const acb_t exponent) {
    const slong power = small_integer(exponent);
    if (x->form == MODULUS) {
        acb_mul(x->exponent, x->exponent, exponent, BITS);
        return MODULUS;
    }
    if (x->form == LAURENT && power >= 0 && power * FLINT_MAX(1, reach_of(x)) <= MAX_REACH) {
        acb_poly_pow_ui(x->p, x->p, (ulong)power, BITS);
        return LAURENT;
    }
    acb_set(x->exponent, exponent);
    return x->form == LAURENT && is_plainly_nonnegative(x) ? MODULUS : OTHER;
}

/* cos(a + b t) = (exp(ia) w^m + exp(-ia) w^-m) / 2, with m = 4b; the sine has a - pi/2. */
static form take_cosine(term *x, bool is_sine) {
    acb_t c;
    acb_init(c);
    acb_poly_get_coeff_acb(c, x->p, 1);
    acb_mul_ui(c, c, PARTS_OF_T, BITS);
    const slong m = small_integer(c);
    const bool periodic = m != 0 && labs(m) <= MAX_REACH;
    if (periodic) {
        acb_mul_onei(c, x->p->coeffs);
        acb_exp(c, c, BITS);
        acb_mul_2exp_si(c, c, -1);
        if (is_sine) {
            acb_div_onei(c, c);
        }
        acb_poly_zero(x->p);
        acb_poly_set_coeff_acb(x->p, labs(m) + m, c);
        acb_conj(c, c);
        acb_poly_set_coeff_acb(x->p, labs(m) - m, c);
    }
    acb_clear(c);
    return periodic ? LAURENT : OTHER;
}

static form apply_unary(const operation *op, term *x) {
    if (operation_is(op, "~") && x->form != MODULUS) {
        acb_poly_neg(x->p, x->p);
        return x->form;
    }
    if (x->form == LINEAR && (operation_is(op, "cos") || operation_is(op, "sin"))) {
        return take_cosine(x, operation_is(op, "sin"));
    }
    if (x->form == LAURENT && operation_is(op, "abs")) {
        acb_one(x->exponent);
        return MODULUS;
    }
    acb_t half;
    acb_init(half);
    acb_set_d(half, 0.5);
    const form result = operation_is(op, "sqrt") ? raise_to(x, half) : OTHER;
    acb_clear(half);
    return result;
}

/* False if it leaves a remainder. */
static bool divide(term *x, const term *y) {
    acb_poly_t remainder;
    acb_poly_init(remainder);
    bool exact = y->p->length > 0 && acb_poly_divrem(x->p, remainder, x->p, y->p, BITS);
    for (slong k = 0; k < remainder->length; k++) {
        exact = exact && acb_contains_zero(remainder->coeffs + k);
    }
    acb_poly_clear(remainder);
    return exact;
}

static void add(term *x, term *y, bool centred, bool subtract) {
    const slong reach = centred ? FLINT_MAX(reach_of(x), reach_of(y)) : 0;
    if (centred) {
        acb_poly_shift_left(x->p, x->p, reach - reach_of(x));
        acb_poly_shift_left(y->p, y->p, reach - reach_of(y));
    }
    (subtract ? acb_poly_sub : acb_poly_add)(x->p, x->p, y->p, BITS);
    /* Terms that cancel exactly have left the top, but not the bottom. */
    if (centred && x->p->length > 0) {
        acb_poly_shift_right(x->p, x->p, 2 * reach + 1 - x->p->length);
    }
}

static form apply_binary(const operation *op, term *x, term *y) {
    if (operation_is(op, "pow")) {
        acb_poly_get_coeff_acb(y->exponent, y->p, 0);
        return y->form == CONSTANT ? raise_to(x, y->exponent) : OTHER;
    }
    const form both = x->form > y->form ? x->form : y->form;
    const bool scalar = x->form == CONSTANT || y->form == CONSTANT;
    if (both > LAURENT || (!scalar && x->form != y->form)) {
        return OTHER;
    }
    if (operation_is(op, "+") || operation_is(op, "-")) {
        add(x, y, both == LAURENT, operation_is(op, "-"));
        return both;
    }
    if (operation_is(op, "*") && (scalar || both == LAURENT) &&
        reach_of(x) + reach_of(y) <= MAX_REACH) {
        acb_poly_mul(x->p, x->p, y->p, BITS);
        return both;
    }
    return operation_is(op, "/") && y->form != LINEAR && divide(x, y) ? both : OTHER;
}

static void apply_to_constants(const operation *op, term *x, term *y) {
    acb_poly_get_coeff_acb(x->exponent, x->p, 0);
    acb_poly_get_coeff_acb(y->exponent, y->p, 0);
    operation_apply(op, x->exponent, y->exponent, BITS);
    acb_poly_set_acb(x->p, x->exponent);
}

static void make_generic(term *x, slong serial) {
    if (x->form == CONSTANT && x->varies) {
        acb_set_si(x->exponent, 2 * serial + 3);
        acb_log(x->exponent, x->exponent, BITS);
        acb_atan(x->exponent, x->exponent, BITS);
        acb_poly_set_acb(x->p, x->exponent);
    }
}

/* y is x for a unary operation. A serial number other than 0 makes constants generic. */
static void apply(const operation *op, term *x, term *y, slong serial) {
    if (x->form == CONSTANT && y->form == CONSTANT) {
        apply_to_constants(op, x, y);
    } else if (x->form == OTHER || y->form == OTHER) {
        x->form = OTHER;
    } else {
        if (serial > 0) {
            make_generic(x, serial);
            make_generic(y, serial);
        }
        x->form = x == y ? apply_unary(op, x) : apply_binary(op, x, y);
    }
    x->varies = x->varies || y->varies;
    open_modulus(x);
    if (x->form == LAURENT) {
        trim(x);
    }
}

static void load(const step *s, int64_t n, term *x) {
    x->form = s->kind == STEP_T ? LINEAR : CONSTANT;
    x->varies = s->kind == STEP_H || s->kind == STEP_N;
    acb_zero(x->exponent);
    formula_load(s, n, x->exponent, BITS, x->exponent);
    acb_poly_set_acb(x->p, x->exponent);
    acb_poly_set_coeff_si(x->p, 1, s->kind == STEP_T);
}

/* Only whole cosines are left, and they are known to all the bits that can be asked for. */
static bool is_cosine_sum(const term *x) {
    slong size = -ARF_PREC_EXACT;
    for (slong k = 0; k < x->p->length; k++) {
        size = FLINT_MAX(size, arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(x->p->coeffs + k))));
    }
    bool holds = x->form == CONSTANT || x->form == LAURENT;
    for (slong k = 0; holds && k < x->p->length; k++) {
        const acb_struct *c = x->p->coeffs + k;
        holds =
            acb_is_finite(c) && arb_contains_zero(acb_imagref(c)) &&
            ((k - reach_of(x)) % PARTS_OF_T == 0 || acb_contains_zero(c)) &&
            mag_cmp_2exp_si(arb_radref(acb_realref(c)), FLINT_MAX(size - BITS / 2, -BITS / 2)) < 0;
    }
    return holds;
}

/* Leaves a_k in column[k]. An n of 0 stands for every n. */
static bool find_column(const formula *f, int64_t n, acb_poly_t column) {
    nb_ball_tidy_after_thread();
    term *stack = flint_calloc(f->stack_depth, sizeof *stack);
    for (size_t i = 0; i < f->stack_depth; i++) {
        acb_poly_init(stack[i].p);
        acb_init(stack[i].exponent);
    }
    term *next = stack;
    for (const step *s = f->steps; s < f->steps + f->count; s++) {
        if (s->kind < STEP_UNARY) {
            load(s, n, next++);
        } else {
            term *last = next - 1;
            next -= s->kind == STEP_BINARY;
            apply(s->operation, next - 1, last, n == 0 ? s - f->steps : 0);
        }
    }
    if (n == 0) {
        make_generic(stack, 0);
    }
    const bool found = is_cosine_sum(stack);
    for (slong k = reach_of(stack); found && k < stack->p->length; k += PARTS_OF_T) {
        acb_poly_set_coeff_acb(column, (k - reach_of(stack)) / PARTS_OF_T, stack->p->coeffs + k);
    }
    for (size_t i = 0; i < f->stack_depth; i++) {
        acb_poly_clear(stack[i].p);
        acb_clear(stack[i].exponent);
    }
    flint_free(stack);
    return found;
}

int64_t cosines_degree(const formula *f) {
    acb_poly_t column;
    acb_poly_init(column);
    const bool found = find_column(f, 0, column);
    const int64_t degree = FLINT_MAX(0, column->length - 1);
    acb_poly_clear(column);
    return found && degree <= MAX_DEGREE ? degree : NB_DENSE;
}

void cosines_expand(const formula *f, int64_t n, int64_t count, int parts, nb_real *a) {
    acb_poly_t column;
    acb_t entry;
    acb_poly_init(column);
    acb_init(entry);
    const bool found = find_column(f, n, column);
    for (int64_t k = 0; k < count; k++) {
        acb_poly_get_coeff_acb(entry, column, k);
        if (!found) {
            acb_indeterminate(entry);
        }
        nb_ball_expand(acb_realref(entry), parts, a + k * parts);
    }
    acb_poly_clear(column);
    acb_clear(entry);
}
