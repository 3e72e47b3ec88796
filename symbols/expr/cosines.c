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
    LAURENT, /* w^lowest p(w) */
    MODULUS, /* |that|^exponent */
    OTHER
} form;

typedef struct term {
    form form;
    bool varies;  /* with n */
    bool is_norm; /* the base of its MODULUS is z conj(z) */
    origin origin;
    slong lowest;
    acb_poly_t p;
    acb_t exponent;
} term;

static slong reach_of(const term *x) {
    return FLINT_MAX(0, FLINT_MAX(-x->lowest, x->lowest + x->p->length - 1));
}

static void get_coefficient(acb_t c, const term *x, slong power) {
    acb_poly_get_coeff_acb(c, x->p, power >= x->lowest ? power - x->lowest : x->p->length);
}

static bool has_cancelled(const acb_t c) {
    return acb_is_finite(c) && acb_contains_zero(c);
}

static void trim(term *x) {
    while (x->p->length > 1 && has_cancelled(x->p->coeffs + x->p->length - 1)) {
        acb_poly_truncate(x->p, x->p->length - 1);
    }
    slong zeros = 0;
    while (zeros < x->p->length - 1 && has_cancelled(x->p->coeffs + zeros)) {
        zeros++;
    }
    acb_poly_shift_right(x->p, x->p, zeros);
    x->lowest = x->p->length > 0 && !has_cancelled(x->p->coeffs) ? x->lowest + zeros : 0;
}

/* c_-k = c_k makes it even, and c_-k = conj(c_k) real. */
static bool is_mirrored(const term *x, bool with_conjugates) {
    acb_ptr pair = _acb_vec_init(2);
    bool holds = true;
    for (slong k = 0; holds && k <= reach_of(x); k++) {
        get_coefficient(pair, x, k);
        get_coefficient(pair + 1, x, -k);
        if (with_conjugates) {
            acb_conj(pair, pair);
        }
        holds = acb_overlaps(pair, pair + 1);
    }
    _acb_vec_clear(pair, 2);
    return holds;
}

/* a_0 >= 2 sum |a_k|, as in 2 - 2 cos t */
static bool is_plainly_nonnegative(const term *x) {
    arb_t rest;
    arb_t size;
    arb_init(rest);
    arb_init(size);
    for (slong k = 0; k < x->p->length; k++) {
        acb_abs(size, x->p->coeffs + k, BITS);
        (k == -x->lowest ? arb_add : arb_sub)(
            rest, rest, k == -x->lowest ? acb_realref(x->p->coeffs + k) : size, BITS);
    }
    const bool nonnegative = !x->varies && !arb_is_negative(rest) && is_mirrored(x, true);
    arb_clear(rest);
    arb_clear(size);
    return nonnegative;
}

/* The value of a whole number from -MAX_REACH to MAX_REACH; beyond that for any other. */
static slong small_integer(const acb_t z) {
    const double nearest = round(arf_get_d(arb_midref(acb_realref(z)), ARF_RND_NEAR));
    const bool whole = fabs(nearest) <= MAX_REACH && arb_contains_zero(acb_imagref(z)) &&
                       arb_contains_si(acb_realref(z), (slong)nearest) &&
                       mag_cmp_2exp_si(arb_radref(acb_realref(z)), -BITS / 2) < 0;
    return whole ? (slong)nearest : MAX_REACH + 1;
}

/* False unless the power is a polynomial within reach. */
static bool take_power(term *x, slong power) {
    if (labs(power) * FLINT_MAX(1, reach_of(x)) > MAX_REACH || (power < 0 && x->p->length != 1)) {
        return false;
    }
    if (power < 0) {
        acb_inv(x->p->coeffs, x->p->coeffs, BITS);
    }
    acb_poly_pow_ui(x->p, x->p, (ulong)labs(power), BITS);
    x->lowest *= power;
    return true;
}

/* A whole power of a modulus is a polynomial if it is even, or if the sign is known. */
static void open_modulus(term *x) {
    const slong power = x->form == MODULUS ? small_integer(x->exponent) : -1;
    if (power >= 0 && (power % 2 == 0 || x->is_norm || is_plainly_nonnegative(x)) &&
        take_power(x, power)) {
        x->form = LAURENT;
    }
    x->is_norm = x->is_norm && x->form == MODULUS;
}

static form raise_to(term *x, const acb_t exponent) {
    if (x->form == MODULUS) {
        acb_mul(x->exponent, x->exponent, exponent, BITS);
        return acb_is_real(exponent) ? MODULUS : OTHER;
    }
    if (x->form == LAURENT && take_power(x, small_integer(exponent))) {
        return LAURENT;
    }
    acb_set(x->exponent, exponent);
    return x->form == LAURENT && acb_is_real(exponent) && (x->is_norm || is_plainly_nonnegative(x))
               ? MODULUS
               : OTHER;
}

/* exp(a + i b t) = exp(a) w^(4b) */
static form take_exponential(term *x) {
    acb_t c;
    acb_init(c);
    acb_poly_get_coeff_acb(c, x->p, 1);
    acb_mul_ui(c, c, PARTS_OF_T, BITS);
    acb_div_onei(c, c);
    x->lowest = small_integer(c);
    acb_poly_get_coeff_acb(c, x->p, 0);
    acb_exp(c, c, BITS);
    acb_poly_set_acb(x->p, c);
    acb_clear(c);
    return x->lowest != 0 && labs(x->lowest) <= MAX_REACH ? LAURENT : OTHER;
}

/* With z = exp(ix), cos x = (z + 1/z) / 2; the sine has z/i for z. */
static form take_cosine(term *x, bool is_sine) {
    acb_t c;
    acb_init(c);
    acb_onei(c);
    acb_poly_scalar_mul(x->p, x->p, c, BITS);
    const form result = take_exponential(x);
    const slong m = x->lowest;
    if (result == LAURENT) {
        acb_poly_get_coeff_acb(c, x->p, 0);
        if (is_sine) {
            acb_div_onei(c, c);
        }
        acb_poly_zero(x->p);
        acb_poly_set_coeff_acb(x->p, labs(m) + m, c);
        acb_inv(c, c, BITS);
        acb_poly_set_coeff_acb(x->p, labs(m) - m, c);
        acb_poly_scalar_mul_2exp_si(x->p, x->p, -1);
        x->lowest = -labs(m);
    }
    acb_clear(c);
    return result;
}

static form apply_unary(const operation *op, term *x) {
    if (operation_is(op, "~") && x->form != MODULUS) {
        acb_poly_neg(x->p, x->p);
        return x->form;
    }
    if (x->form == LINEAR && (operation_is(op, "cos") || operation_is(op, "sin"))) {
        return take_cosine(x, operation_is(op, "sin"));
    }
    if (x->form == LINEAR && operation_is(op, "exp")) {
        return take_exponential(x);
    }
    if (x->form == LAURENT && operation_is(op, "abs")) {
        acb_one(x->exponent);
        return MODULUS;
    }
    acb_t half;
    acb_init(half);
    acb_set_d(half, 0.5);
    x->is_norm = x->is_norm || (x->form == LAURENT && operation_is(op, "|z|"));
    const form result =
        operation_is(op, "sqrt") || operation_is(op, "|z|") ? raise_to(x, half) : OTHER;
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
    x->lowest -= y->lowest;
    return exact;
}

static void add(term *x, term *y, bool subtract) {
    const slong lowest = FLINT_MIN(x->lowest, y->lowest);
    acb_poly_shift_left(x->p, x->p, x->lowest - lowest);
    acb_poly_shift_left(y->p, y->p, y->lowest - lowest);
    (subtract ? acb_poly_sub : acb_poly_add)(x->p, x->p, y->p, BITS);
    x->lowest = lowest;
}

static form apply_binary(const operation *op, term *x, term *y) {
    if (operation_is(op, "pow") && x->form == CONSTANT && y->form == LINEAR) {
        get_coefficient(x->exponent, x, 0);
        operation_apply(operation_named("ln", 2), x->exponent, NULL, BITS);
        acb_poly_scalar_mul(x->p, y->p, x->exponent, BITS);
        return take_exponential(x);
    }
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
        add(x, y, operation_is(op, "-"));
        return both;
    }
    if (operation_is(op, "*") && (scalar || both == LAURENT) &&
        reach_of(x) + reach_of(y) <= MAX_REACH) {
        acb_poly_mul(x->p, x->p, y->p, BITS);
        x->lowest += y->lowest;
        return both;
    }
    return operation_is(op, "/") && y->form != LINEAR && divide(x, y) ? both : OTHER;
}

static void apply_to_constants(const operation *op, term *x) {
    operand values[MOST_OPERANDS];
    for (int i = 0; i < MOST_OPERANDS; i++) {
        const term *own = x + FLINT_MIN(i, operation_arity(op) - 1);
        acb_init(values[i].value);
        get_coefficient(values[i].value, own, 0);
        values[i].origin = own->origin;
    }
    condition_apply(op, values, BITS);
    acb_poly_set_acb(x->p, values->value);
    x->origin = values->origin;
    for (int i = 0; i < MOST_OPERANDS; i++) {
        acb_clear(values[i].value);
    }
}

static void make_generic(term *x, slong serial) {
    if (x->form == CONSTANT && x->varies) {
        acb_set_si(x->exponent, 2 * serial + 3);
        acb_log(x->exponent, x->exponent, BITS);
        acb_atan(x->exponent, x->exponent, BITS);
        acb_poly_set_acb(x->p, x->exponent);
    }
}

/* x[0], x[1], ... are the operands. A serial number other than 0 makes constants generic. */
static void apply(const operation *op, term *x, slong serial) {
    term *y = x + operation_arity(op) - 1;
    form widest = CONSTANT;
    bool varies = false;
    for (const term *own = x; own <= y; own++) {
        widest = own->form > widest ? own->form : widest;
        varies = varies || own->varies;
    }
    if (widest == CONSTANT) {
        apply_to_constants(op, x);
    } else if (widest == OTHER || op->is_choice) {
        x->form = OTHER;
    } else {
        if (serial > 0) {
            make_generic(x, serial);
            make_generic(y, serial);
        }
        x->form = x == y ? apply_unary(op, x) : apply_binary(op, x, y);
    }
    x->varies = varies;
    open_modulus(x);
    if (x->form == LAURENT) {
        trim(x);
    }
}

static void load(const step *s, int64_t n, term *x) {
    x->form = s->kind == STEP_T ? LINEAR : CONSTANT;
    x->varies = s->kind == STEP_H || s->kind == STEP_N;
    x->is_norm = false;
    x->origin = step_origin(s);
    x->lowest = 0;
    acb_zero(x->exponent);
    formula_load(s, n, x->exponent, BITS, x->exponent);
    acb_poly_set_acb(x->p, x->exponent);
    acb_poly_set_coeff_si(x->p, 1, s->kind == STEP_T);
}

/* Only whole multiples of t are left, known to all the bits that can be asked for. */
static bool is_trigonometric(const term *x) {
    mag_t size;
    mag_t limit;
    mag_init(size);
    mag_init(limit);
    mag_one(limit);
    for (slong k = 0; k < x->p->length; k++) {
        acb_get_mag(size, x->p->coeffs + k);
        mag_max(limit, limit, size);
    }
    mag_mul_2exp_si(limit, limit, -BITS / 2);
    bool holds = x->form == CONSTANT || x->form == LAURENT;
    for (slong k = 0; holds && k < x->p->length; k++) {
        const acb_struct *c = x->p->coeffs + k;
        holds = acb_is_finite(c) && ((k + x->lowest) % PARTS_OF_T == 0 || acb_contains_zero(c)) &&
                mag_cmp(arb_radref(acb_realref(c)), limit) < 0 &&
                mag_cmp(arb_radref(acb_imagref(c)), limit) < 0;
    }
    mag_clear(size);
    mag_clear(limit);
    return holds;
}

cosines cosines_find(const formula *f, int64_t n, acb_poly_t column) {
    nb_ball_tidy_after_thread();
    term *stack = flint_calloc(f->stack_depth, sizeof *stack);
    for (size_t i = 0; i < f->stack_depth; i++) {
        acb_poly_init(stack[i].p);
        acb_init(stack[i].exponent);
    }
    term *next = stack;
    for (const step *s = f->steps; s < f->steps + f->count; s++) {
        next -= step_arity(s);
        if (s->kind == STEP_OPERATION) {
            apply(s->operation, next++, n == 0 ? s - f->steps : 0);
        } else {
            load(s, n, next++);
        }
    }
    if (n == 0) {
        make_generic(stack, 0);
    }
    cosines found = {.degree = NB_DENSE};
    acb_poly_zero(column);
    if (is_trigonometric(stack) && reach_of(stack) / PARTS_OF_T <= MAX_DEGREE) {
        found = (cosines){reach_of(stack) / PARTS_OF_T, is_mirrored(stack, false),
                          is_mirrored(stack, true)};
    }
    for (slong k = 0; k <= found.degree; k++) {
        get_coefficient(stack->exponent, stack, k * PARTS_OF_T);
        acb_poly_set_coeff_acb(column, k, stack->exponent);
    }
    for (size_t i = 0; i < f->stack_depth; i++) {
        acb_poly_clear(stack[i].p);
        acb_clear(stack[i].exponent);
    }
    flint_free(stack);
    return found;
}
