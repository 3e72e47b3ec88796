#include "operation.h"

#include "bessel.h"

#include <acb_hypgeom.h>
#include <strings.h>

static void negate(acb_ptr result, acb_srcptr x, slong bits) {
    acb_neg_round(result, x, bits);
}

/* Arb's functions with kinks can check for them, which real arguments do not need. */
#define PIECEWISE(name, function)                                                                  \
    static void name(acb_ptr result, acb_srcptr x, slong bits) {                                   \
        function(result, x, !acb_is_real(x), bits);                                                \
    }
PIECEWISE(absolute, acb_real_abs)
PIECEWISE(sign_of, acb_real_sgn)
PIECEWISE(round_down, acb_real_floor)
PIECEWISE(round_up, acb_real_ceil)

static void least(acb_ptr result, acb_srcptr x, acb_srcptr y, slong bits) {
    acb_real_min(result, x, y, !acb_is_real(x) || !acb_is_real(y), bits);
}

static void greatest(acb_ptr result, acb_srcptr x, acb_srcptr y, slong bits) {
    acb_real_max(result, x, y, !acb_is_real(x) || !acb_is_real(y), bits);
}

/* cos(m + d) = cos m (1 +- |d|^2) - sin m sin d. Arb's own bound is linear in d even at a crest,
 * where 1 - cos t needs it most. */
static void wave(acb_ptr result, acb_srcptr x, bool is_sine, slong bits) {
    if (mag_cmp_2exp_si(arb_radref(acb_realref(x)), -2) > 0 ||
        mag_cmp_2exp_si(arb_radref(acb_imagref(x)), -2) > 0 ||
        acb_rel_accuracy_bits(x) > bits - 16) {
        (is_sine ? acb_sin : acb_cos)(result, x, bits);
        return;
    }
    acb_ptr parts = _acb_vec_init(3);
    acb_ptr offset = parts + 2;
    mag_t square;
    mag_init(square);
    acb_get_mid(offset, x);
    acb_sin_cos(parts, parts + 1, offset, bits);
    acb_sub(offset, x, offset, bits);
    acb_get_mag(square, offset);
    mag_mul(square, square, square);
    acb_one(result);
    arb_add_error_mag(acb_realref(result), square);
    if (!acb_is_real(offset)) {
        arb_add_error_mag(acb_imagref(result), square);
    }
    acb_sin(offset, offset, bits);
    acb_mul(result, result, parts + !is_sine, bits);
    (is_sine ? acb_addmul : acb_submul)(result, parts + is_sine, offset, bits);
    mag_clear(square);
    _acb_vec_clear(parts, 3);
}

static void sine(acb_ptr result, acb_srcptr x, slong bits) {
    wave(result, x, true, bits);
}

static void cosine(acb_ptr result, acb_srcptr x, slong bits) {
    wave(result, x, false, bits);
}

static void log_to_base(acb_ptr result, acb_srcptr x, ulong base, slong bits) {
    arb_t unit;
    arb_init(unit);
    arb_log_ui(unit, base, bits);
    acb_log(result, x, bits);
    acb_div_arb(result, result, unit, bits);
    arb_clear(unit);
}

static void log_two(acb_ptr result, acb_srcptr x, slong bits) {
    log_to_base(result, x, 2, bits);
}

static void log_ten(acb_ptr result, acb_srcptr x, slong bits) {
    log_to_base(result, x, 10, bits);
}

/* A real power is taken at both ends of |x|. Arb would overshoot a wide ball, or take log 0. */
static void power(acb_ptr result, acb_srcptr x, acb_srcptr y, slong bits) {
    const bool real = acb_is_real(x) && acb_is_real(y);
    const bool is_odd = acb_is_int(y) && !arf_is_int_2exp_si(arb_midref(acb_realref(y)), 1);
    const bool wide = acb_contains_zero(x) || acb_rel_accuracy_bits(x) < 8;
    if (!real || !wide || is_odd || !arb_is_positive(acb_realref(y)) ||
        (arb_is_negative(acb_realref(x)) && !acb_is_int(y))) {
        acb_pow_analytic(result, x, y, !real, bits);
        return;
    }
    arb_ptr ends = _arb_vec_init(2);
    arb_get_abs_lbound_arf(arb_midref(ends), acb_realref(x), bits);
    arb_get_abs_ubound_arf(arb_midref(ends + 1), acb_realref(x), bits);
    for (int end = 0; end < 2; end++) {
        arb_pow(ends + end, ends + end, acb_realref(y), bits);
    }
    arb_union(acb_realref(result), ends, ends + 1, bits);
    _arb_vec_clear(ends, 2);
}

static void cube_root(acb_ptr result, acb_srcptr x, slong bits) {
    acb_t third;
    acb_t sign;
    acb_init(third);
    acb_init(sign);
    acb_set_ui(third, 3);
    acb_inv(third, third, bits);
    sign_of(sign, x, bits);
    absolute(result, x, bits);
    power(result, result, third, bits);
    acb_mul(result, result, sign, bits);
    acb_clear(third);
    acb_clear(sign);
}

bool cut_touches(cut kind, acb_srcptr z) {
    const bool across = kind == CUT_IMAGINARY_BEYOND_ONE;
    const arb_struct *along = across ? acb_imagref(z) : acb_realref(z);
    if (kind == CUT_NONE || !arb_contains_zero(across ? acb_realref(z) : acb_imagref(z))) {
        return false;
    }
    static const slong starts[] = {[CUT_BELOW_ONE] = 1,
                                   [CUT_BELOW_MINUS_ONE] = -1,
                                   [CUT_REAL_BEYOND_ONE] = -1,
                                   [CUT_IMAGINARY_BEYOND_ONE] = -1};
    arb_t limit;
    arb_init(limit);
    arb_set_si(limit, starts[kind]);
    bool clear = arb_gt(along, limit);
    arb_one(limit);
    clear = clear && (kind < CUT_REAL_BEYOND_ONE || arb_lt(along, limit));
    arb_clear(limit);
    return !clear;
}

/* atan(y/x) for x > 0, else sign(y) pi/2 - atan(x/y) */
static void angle_of(acb_ptr result, acb_srcptr y, acb_srcptr x, slong bits) {
    if (acb_is_real(x) && acb_is_real(y)) {
        arb_atan2(acb_realref(result), acb_realref(y), acb_realref(x), bits);
        return;
    }
    const bool right = arb_is_positive(acb_realref(x));
    const int side = arb_sgn_nonzero(acb_realref(y));
    acb_div(result, right ? y : x, right ? x : y, bits);
    if ((!right && side == 0) || cut_touches(CUT_IMAGINARY_BEYOND_ONE, result)) {
        acb_indeterminate(result);
    }
    acb_atan(result, result, bits);
    if (!right) {
        acb_t quarter_turn;
        acb_init(quarter_turn);
        acb_const_pi(quarter_turn, bits);
        acb_div_si(quarter_turn, quarter_turn, side < 0 ? -2 : 2, bits);
        acb_sub(result, quarter_turn, result, bits);
        acb_clear(quarter_turn);
    }
}

/* A pole of gamma is kept as an exact infinity, of either sign, so that it can be divided by. */
static bool is_pole(acb_srcptr x) {
    return arf_is_pos_inf(arb_midref(acb_realref(x))) && acb_is_exact(x);
}

static void set_pole(acb_ptr x) {
    acb_zero(x);
    arb_pos_inf(acb_realref(x));
}

static void gamma_or_pole(acb_ptr result, acb_srcptr x, slong bits) {
    if (acb_is_int(x) && arb_is_nonpositive(acb_realref(x))) {
        set_pole(result);
    } else {
        acb_gamma(result, x, bits);
    }
}

static const operation operations[] = {
    {"+", .binary = acb_add},
    {"-", .binary = acb_sub},
    {"*", .binary = acb_mul},
    {"/", .binary = acb_div},
    {"pow", .binary = power},
    {"atan2", .binary = angle_of},
    {"min", .binary = least},
    {"max", .binary = greatest},
    {"~", .unary = negate},
    {"sin", sine, .series = acb_poly_sin_series},
    {"cos", cosine, .series = acb_poly_cos_series},
    {"tan", acb_tan, .series = acb_poly_tan_series},
    {"cot", .unary = acb_cot},
    {"sec", .unary = acb_sec},
    {"csc", .unary = acb_csc},
    {"asin", acb_asin, .cut = CUT_REAL_BEYOND_ONE},
    {"acos", acb_acos, .cut = CUT_REAL_BEYOND_ONE},
    {"atan", acb_atan, .cut = CUT_IMAGINARY_BEYOND_ONE, .series = acb_poly_atan_series},
    {"sinh", acb_sinh, .series = acb_poly_sinh_series},
    {"cosh", acb_cosh, .series = acb_poly_cosh_series},
    {"tanh", .unary = acb_tanh},
    {"asinh", acb_asinh, .cut = CUT_IMAGINARY_BEYOND_ONE},
    {"acosh", acb_acosh, .cut = CUT_BELOW_ONE},
    {"atanh", acb_atanh, .cut = CUT_REAL_BEYOND_ONE},
    {"exp", acb_exp, .series = acb_poly_exp_series},
    {"expm1", .unary = acb_expm1},
    {"log", acb_log, .cut = CUT_BELOW_ZERO, .series = acb_poly_log_series},
    {"ln", acb_log, .cut = CUT_BELOW_ZERO, .series = acb_poly_log_series},
    {"log1p", acb_log1p, .cut = CUT_BELOW_MINUS_ONE, .series = acb_poly_log1p_series},
    {"log2", log_two, .cut = CUT_BELOW_ZERO},
    {"log10", log_ten, .cut = CUT_BELOW_ZERO},
    {"sqrt", acb_sqrt, .cut = CUT_BELOW_ZERO, .series = acb_poly_sqrt_series},
    {"cbrt", .unary = cube_root},
    {"abs", .unary = absolute},
    {"sign", .unary = sign_of},
    {"floor", .unary = round_down},
    {"ceil", .unary = round_up},
    {"erf", .unary = acb_hypgeom_erf},
    {"erfc", .unary = acb_hypgeom_erfc},
    {"gamma", .unary = gamma_or_pole},
    {"sinc", .unary = acb_sinc_pi},
    {"besselj", .binary = bessel_j},
    {"bessely", .binary = bessel_y},
    {"besseli", .binary = bessel_i},
    {"besselk", .binary = bessel_k},
    {"jv", .binary = bessel_j},
    {"yv", .binary = bessel_y},
    {"iv", .binary = bessel_i},
    {"kv", .binary = bessel_k},
    {"==", .holds_if = IS_EQUAL},
    {"!=", .holds_if = IS_BELOW | IS_ABOVE},
    {"<", .holds_if = IS_BELOW},
    {"<=", .holds_if = IS_BELOW | IS_EQUAL},
    {">", .holds_if = IS_ABOVE},
    {">=", .holds_if = IS_ABOVE | IS_EQUAL},
    {"where", .is_choice = true},
    /* The root of z conj(z), which is known not to be negative. */
    {"|z|", acb_sqrt, .cut = CUT_BELOW_ZERO, .series = acb_poly_sqrt_series},
    {0},
};

const operation *operation_named(const char *name, size_t length) {
    for (const operation *op = operations; op->name != NULL; op++) {
        if (strlen(op->name) == length && strncasecmp(op->name, name, length) == 0) {
            return op;
        }
    }
    return NULL;
}

static void modulus(acb_ptr result, acb_srcptr x, slong bits) {
    acb_abs(acb_realref(result), x, bits);
    arb_zero(acb_imagref(result));
}

const operation *operation_on_values(const operation *op) {
    static const operation of_value = {"abs", .unary = modulus};
    return op->unary == absolute ? &of_value : op;
}

bool operation_needs_order(const operation *op) {
    return op->unary == sign_of || op->unary == round_down || op->unary == round_up ||
           op->unary == cube_root || op->binary == least || op->binary == greatest ||
           op->binary == angle_of || op->holds_if != 0;
}

bool operation_is(const operation *op, const char *name) {
    return strcmp(op->name, name) == 0;
}

int operation_arity(const operation *op) {
    return op->is_choice ? 3 : op->unary != NULL ? 1 : 2;
}

static bool is_clear_of_zero(acb_srcptr x) {
    return is_pole(x) || (acb_is_finite(x) && !acb_contains_zero(x));
}

static void apply_to_pole(const operation *op, acb_t x, const acb_t y) {
    const bool is_power = op->binary == power && acb_is_finite(y) && acb_is_real(y);
    if ((op->binary == acb_div && acb_is_finite(x)) ||
        (is_power && arb_is_negative(acb_realref(y)))) {
        acb_zero(x);
    } else if (op->unary == negate || op->unary == acb_sqrt || operation_is(op, "abs") ||
               (is_power && arb_is_positive(acb_realref(y))) ||
               (op->binary == acb_div && acb_is_finite(y)) ||
               (op->binary == acb_mul && is_clear_of_zero(x) && is_clear_of_zero(y))) {
        set_pole(x);
    } else {
        acb_indeterminate(x);
    }
}

void operation_apply(const operation *op, acb_t x, const acb_t y, slong bits) {
    const bool unary = op->unary != NULL;
    const bool real = acb_is_real(x) && (unary || acb_is_real(y));
    if (is_pole(x) || (!unary && is_pole(y))) {
        apply_to_pole(op, x, unary ? x : y);
        return;
    }
    if (!acb_is_finite(x) || (!unary && !acb_is_finite(y)) || (!real && cut_touches(op->cut, x))) {
        acb_indeterminate(x);
    } else if (unary) {
        op->unary(x, x, bits);
    } else {
        op->binary(x, x, y, bits);
    }
    /* A ball may overhang the edge of the domain, as for sqrt around 0. */
    if (real && arb_contains_zero(acb_imagref(x))) {
        arb_zero(acb_imagref(x));
    } else if (real) {
        acb_indeterminate(x);
    }
}

void snap_to_integer(arb_t x) {
    fmpz_t whole;
    fmpz_init(whole);
    if (mag_cmp_2exp_si(arb_radref(x), BITS_LOST_TO_ROUNDING - NB_EXACT_BITS) < 0 &&
        arf_cmpabs_2exp_si(arb_midref(x), 64) < 0 && arb_get_unique_fmpz(whole, x)) {
        arb_set_fmpz(x, whole);
    }
    fmpz_clear(whole);
}
