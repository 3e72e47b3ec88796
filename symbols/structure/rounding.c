#include "rounding.h"

#include <math.h>
#include <string.h>

#define PRINTED_ROUNDING 1e-15 /* of a single that was printed as a double */
#define LEAST_SINGLE 1e-45     /* the step between subnormal singles */
#define DOUBLE_NOISE 0x1p-32   /* what a long computation in doubles may leave */
#define MAY_BE_ROUNDED 1e6     /* whole numbers below this are taken as exact */

/* In the first part's mantissa. A fraction is exact, and a whole number has no digit that was
 * rounded. */
static int significant_digits(const char *spelling) {
    spelling += strspn(spelling, "+-");
    const size_t length = strspn(spelling, "0123456789.");
    if (spelling[length] == '/' || memchr(spelling, '.', length) == NULL) {
        return 0;
    }
    const size_t zeros = strspn(spelling, "0.");
    return (int)(length - zeros) - (memchr(spelling + zeros, '.', length - zeros) != NULL);
}

typedef struct evidence {
    nb_real largest;
    int digits;
    int64_t filled; /* entries of the first column that are not zero */
    bool fits_single, is_whole;
} evidence;

static void weigh(evidence *e, nb_real part) {
    if (part != 0) {
        e->largest = fmaxq(e->largest, fabsq(part));
        e->fits_single = e->fits_single &&
                         fabsq((float)part - part) <= PRINTED_ROUNDING * fabsq(part) + LEAST_SINGLE;
        e->is_whole = e->is_whole && part == rintq(part);
    }
}

static evidence gather(matrix m, int64_t columns) {
    evidence e = {.fits_single = matrix_order(m) > 2, .is_whole = true};
    for (int64_t row = 0; row < matrix_order(m); row++) {
        for (walk w = walk_row(m, row, 0, columns); w.at < w.end; walk_on(&w)) {
            const nb_complex z = table_entry(m.table, w.at);
            const char *spelling = table_spelling(m.table, w.at);
            const int own = spelling != NULL ? significant_digits(spelling) : 0;
            e.digits = own > e.digits ? own : e.digits;
            e.filled += w.column == 0 && !tile_is_zero(z);
            weigh(&e, z.re);
            weigh(&e, z.im);
        }
    }
    return e;
}

nb_real rounding_of(matrix m, int64_t columns) {
    const evidence e = gather(m, columns);
    const double printed = e.digits >= 4 && !e.is_whole ? 1.01 * pow(10, 1 - e.digits) : 0;
    const bool is_single =
        m.table->is_single || (e.fits_single && e.digits > 9) || (e.digits >= 7 && e.digits <= 9);
    /* A kernel's grid is rounded more the longer it is, but a stencil has no grid. */
    const int64_t terms = m.table->starts != NULL || e.is_whole ? e.filled : matrix_order(m);
    return e.largest * (printed + (is_single ? SINGLE_NOISE * (double)(terms + 4) : DOUBLE_NOISE) *
                                      (!e.is_whole || e.largest < MAY_BE_ROUNDED));
}
