#include "bessel.h"

#include <acb_hypgeom.h>
#include <math.h>

enum {
    BITS_OF_WIDE_BALL = 30
};

static void bessel(binary_function *function, bool is_entire, acb_ptr result, acb_srcptr order,
                   acb_srcptr x, slong bits) {
    acb_t value;
    acb_init(value);
    const bool is_real = acb_is_real(order) && acb_is_real(x);
    if (!is_real && !is_entire && cut_touches(CUT_BELOW_ZERO, x)) {
        acb_indeterminate(value);
    } else {
        /* With few bits Arb takes the asymptotic series, which does not blow up a wide ball. */
        const bool is_wide = acb_rel_accuracy_bits(x) < BITS_OF_WIDE_BALL;
        function(value, order, x, is_wide ? BITS_OF_WIDE_BALL : bits);
    }
    acb_swap(result, value);
    acb_clear(value);
}

void bessel_j(acb_ptr result, acb_srcptr order, acb_srcptr x, slong bits) {
    bessel(acb_hypgeom_bessel_j, acb_is_int(order), result, order, x, bits);
}

void bessel_y(acb_ptr result, acb_srcptr order, acb_srcptr x, slong bits) {
    bessel(acb_hypgeom_bessel_y, false, result, order, x, bits);
}

void bessel_i(acb_ptr result, acb_srcptr order, acb_srcptr x, slong bits) {
    bessel(acb_hypgeom_bessel_i, acb_is_int(order), result, order, x, bits);
}

/* Left to itself, Arb would often integrate, at a hundred times the cost. The asymptotic series
 * ends for the half orders of Matern kernels, and the other one cancels by exp(2x), or 3x bits. */
static void k_by_series(acb_ptr result, acb_srcptr order, acb_srcptr x, slong bits) {
    const double lost = 3 * fabs(arf_get_d(arb_midref(acb_realref(x)), ARF_RND_NEAR));
    const bool is_half_order = acb_is_exact(order) && !acb_is_int(order) &&
                               arf_is_int_2exp_si(arb_midref(acb_realref(order)), -1);
    const bool is_far = is_half_order || !(lost < (double)bits - BITS_OF_WIDE_BALL);
    if (is_far) {
        acb_hypgeom_bessel_k_asymp(result, order, x, 0, bits);
    } else {
        acb_hypgeom_bessel_k_0f1(result, order, x, 0, bits + (slong)lost);
    }
    if (is_far && acb_rel_accuracy_bits(result) < bits - 2L * BITS_OF_WIDE_BALL) {
        acb_hypgeom_bessel_k(result, order, x, bits);
    }
}

void bessel_k(acb_ptr result, acb_srcptr order, acb_srcptr x, slong bits) {
    bessel(k_by_series, false, result, order, x, bits);
}
