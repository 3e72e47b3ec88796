/* Questions about a binary128 that its bits answer at once. In software arithmetic they would take
 * longer, over a whole matrix, than LAPACK's solve. */
#ifndef COMMON_QUAD_BITS_H
#define COMMON_QUAD_BITS_H

#include <nasbench/problem.h>

enum {
    QUAD_BIAS = 16383
};

/* Both processors are little-endian. */
typedef union quad_bits {
    nb_real value;
    uint64_t words[2];
} quad_bits;

static inline bool quad_is_zero(nb_real x) {
    const quad_bits bits = {x};
    return (bits.words[0] | bits.words[1] << 1) == 0;
}

/* For finite numbers. */
static inline bool quad_equals(nb_real a, nb_real b) {
    const quad_bits bits[2] = {{a}, {b}};
    return (bits[0].words[0] == bits[1].words[0] && bits[0].words[1] == bits[1].words[1]) ||
           (quad_is_zero(a) && quad_is_zero(b));
}

/* As ilogb; -QUAD_BIAS for 0 and what is subnormal, and above QUAD_BIAS if it is not finite. */
static inline int quad_exponent(nb_real x) {
    return (int)((quad_bits){x}.words[1] << 1 >> 49) - QUAD_BIAS;
}

/* Of the larger part. */
static inline int complex_exponent(nb_complex z) {
    return quad_exponent(z.re) > quad_exponent(z.im) ? quad_exponent(z.re) : quad_exponent(z.im);
}

#endif
