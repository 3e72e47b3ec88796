/* If x is its first half h plus the mirror image of that, T x is T h plus the mirror image of T h.
 * So only h is convolved. A transform takes two real lanes: two vectors, or both halves of a
 * complex one. */
#include "precise.h"

#include "fourier.h"

#include <nasbench/double_double.h>

#include <cblas.h>
#include <quadmath.h>
#include <string.h>

/* Over the peak of one spectrum and the norm of the other. */
#define ROUNDING_OF_CONVOLUTION 2e-15
#define FARTHEST_FROM_WHOLE 0.25 /* or else a convolution may have rounded to a wrong integer */
#define USUAL_PEAKS 4.0          /* of all slices' spectra together, over the form's size */

enum {
    /* Each slice's norm is below 2^this, so a convolution's entries have 7 bits to spare. */
    NORM_BITS = 23,
    MOST_SLICES = 10
};

typedef struct slicing {
    const form *f;
    int64_t n;
    double sign;
    int count;
    double radix; /* from one slice to the next */
    double vector_scale;
    double unit; /* of the product of the first two slices */
    fourier fft;
    double complex *of_column[MOST_SLICES]; /* spectra, over the length */
    double complex *of_vector[MOST_SLICES];
} slicing;

typedef struct lane {
    int64_t first, stride, length; /* among the entries of all vectors */
    double mirror;                 /* the sign of its second half */
} lane;

static double nearest_whole(double x) {
    const double has_no_fraction = 0x1.8p52;
    return x + has_no_fraction - has_no_fraction;
}

/* `place` counts doubles. The last slice takes all that is left. */
NB_INLINE void cut(const slicing *s, nb_dd x, double scale, double complex *const *slices,
                   int64_t place) {
    x = (nb_dd){x.hi * scale, x.lo * scale};
    for (int i = 0; i + 1 < s->count; i++) {
        const double whole = ((double *)slices[i])[place] = nearest_whole(x.hi);
        x = nb_two_sum((x.hi - whole) * s->radix, x.lo * s->radix);
    }
    ((double *)slices[s->count - 1])[place] = x.hi;
}

/* Returns the bound on a product's error. */
static double slice_column(slicing *s, const first_column *c) {
    const int64_t length = s->fft.length;
    const double *high = (const double *)c->high;
    const double *low = (const double *)c->low;
    const double norm = sqrt(2 * fmax(1, careful_dot(high, high, 2 * s->n)));
    const double scale = ldexp(1, NORM_BITS - 1 - ilogb(norm));
    s->unit = 1 / (scale * s->vector_scale);
    for (int64_t at = 0; at < 2 * s->n; at += 1 + c->is_real) {
        const nb_dd entry = {high[at], low[at]};
        cut(s, entry, s->sign * scale, s->of_column, at);
        if (at > 1 && at / 2 < (s->n + 1) / 2) {
            cut(s, entry, at % 2 == 0 ? s->sign * scale : -s->sign * scale, s->of_column,
                2 * (length - at / 2) + at % 2);
        }
    }
    double peaks = 0;
    for (int i = 0; i < s->count; i++) {
        double complex *z = s->of_column[i];
        fourier_run_on(&s->fft, z);
        double peak = 0;
        for (int64_t k = 0; k < length; k++) {
            const double square = creal(z[k]) * creal(z[k]) + cimag(z[k]) * cimag(z[k]);
            peak = square > peak ? square : peak;
            z[k] *= 1 / (double)length;
        }
        peaks += sqrt(peak);
    }
    /* Folding adds two entries. */
    return 2 * ROUNDING_OF_CONVOLUTION * ldexp(peaks, NORM_BITS) * s->unit /
           pow(s->radix, s->count - 1);
}

/* Sum l has the products of slices i and j with i + j = l; the last also has all later ones. They
 * are conjugated, so that a second forward transform is the inverse one. */
static void convolve(const slicing *s) {
    const int last = s->count - 1;
    const double down = 1 / s->radix;
    for (int i = 0; i <= last; i++) {
        fourier_run_on(&s->fft, s->of_vector[i]);
    }
    for (int64_t k = 0; k < s->fft.length; k++) {
        double complex tail = 0;
        double complex sum = 0;
        for (int j = last; j >= 0; j--) {
            tail = s->of_vector[j][k] + down * tail;
            sum += s->of_column[last - j][k] * tail;
        }
        s->of_vector[last][k] = conj(sum);
        for (int l = last - 1; l >= 0; l--) {
            sum = 0;
            for (int j = 0; j <= l; j++) {
                sum += s->of_column[l - j][k] * s->of_vector[j][k];
            }
            s->of_vector[l][k] = conj(sum);
        }
    }
    for (int i = 0; i <= last; i++) {
        fourier_run_on(&s->fft, s->of_vector[i]);
    }
}

/* The middle entry is shared between the half and its mirror image. */
NB_INLINE nb_dd shared_out(const slicing *s, nb_dd entry, int64_t k) {
    return 2 * k + 1 == s->n ? nb_dd_of(((nb_real)entry.hi + entry.lo) / sqrtq(2)) : entry;
}

/* Returns how far the sums that must be integers are from that. */
static double gather(const slicing *s, const lane *l, int side, long_vectors products) {
    double farthest = 0;
    const double down = 1 / s->radix;
    for (int64_t k = 0; k < l->length; k++) {
        nb_dd sum = {0, 0};
        double unit = side == 0 ? s->unit : -s->unit;
        for (int i = 0; i < s->count; i++) {
            const double *sums = (const double *)s->of_vector[i] + side;
            double folded = sums[2 * k] + l->mirror * sums[2 * (s->n - 1 - k)];
            if (i + 1 < s->count) {
                const double off = fabs(folded - nearest_whole(folded));
                farthest = off > farthest ? off : farthest;
                folded = nearest_whole(folded);
            }
            sum = nb_dd_add(sum, (nb_dd){folded * unit, 0});
            unit *= down;
        }
        sum = shared_out(s, sum, k);
        products.high[l->first + k * l->stride] = sum.hi;
        products.low[l->first + k * l->stride] = sum.lo;
    }
    return farthest;
}

/* Of length 0 beyond the last vector. */
static lane lane_at(const slicing *s, int count, int index) {
    const int64_t order = s->f->order;
    if (s->f->mirror == 0) {
        const int side = index % 2;
        return (lane){index / 2 * order + side, 2, (order + 1 - side) / 2, 1 - 2 * side};
    }
    return index < count ? (lane){index * order, 1, order, s->f->mirror == 1 ? 1 : -1} : (lane){0};
}

static nb_status find_products(const slicing *s, long_vectors x, long_vectors products,
                               nb_error *error) {
    for (int index = 0; index < (s->f->mirror > 0 ? 1 : 2) * x.count; index += 2) {
        const lane lanes[2] = {lane_at(s, x.count, index), lane_at(s, x.count, index + 1)};
        for (int i = 0; i < s->count; i++) {
            memset(s->of_vector[i], 0, (size_t)s->fft.length * sizeof(double complex));
        }
        for (int side = 0; side < 2; side++) {
            for (int64_t k = 0; k < lanes[side].length; k++) {
                const int64_t at = lanes[side].first + k * lanes[side].stride;
                cut(s, shared_out(s, (nb_dd){x.high[at], x.low[at]}, k), s->vector_scale,
                    s->of_vector, 2 * k + side);
            }
        }
        convolve(s);
        for (int side = 0; side < 2; side++) {
            if (gather(s, &lanes[side], side, products) > FARTHEST_FROM_WHOLE) {
                return NB_FAIL(error, NB_FAILED, "a convolution of integers was not exact");
            }
        }
    }
    return NB_OK;
}

/* With the fewest slices that will do. */
static nb_status prepare(slicing *s, const first_column *entries, double wanted, double *bound,
                         pool *memory, nb_error *error) {
    const double numbers = (double)s->fft.length * (entries->is_real ? 1 : 2);
    s->radix = ldexp(1, NORM_BITS - ilogb(sqrt(numbers)));
    *bound = 4 * ROUNDING_OF_CONVOLUTION * USUAL_PEAKS * s->f->size *
             ldexp(1 / s->vector_scale, NORM_BITS - 1);
    s->count = 1;
    do {
        s->count =
            (int)fmin(MOST_SLICES, s->count + fmax(1, ceil(log(*bound / wanted) / log(s->radix))));
        pool_drain(memory);
        for (int i = 0; i < s->count; i++) {
            s->of_column[i] = pool_take(memory, s->fft.length, sizeof(double complex));
            s->of_vector[i] =
                i == 0 ? s->fft.values : pool_take(memory, s->fft.length, sizeof(double complex));
        }
        NB_TRY(pool_status(memory, error));
        *bound = slice_column(s, entries);
    } while (*bound > wanted && s->count < MOST_SLICES);
    return NB_OK;
}

nb_status precise_products(const first_column *entries, const form *f, double sign, long_vectors x,
                           double wanted, long_vectors products, double *bound, nb_error *error) {
    double longest = 0;
    for (int k = 0; k < x.count; k++) {
        longest = fmax(longest, cblas_dnrm2((int)f->order, x.high + k * f->order, 1));
    }
    /* A slice holds two lanes. */
    slicing s = {.f = f,
                 .n = entries->n,
                 .sign = sign,
                 .vector_scale = ldexp(1, NORM_BITS - 1 - ilogb(M_SQRT2 * longest))};
    pool memory = {0};
    nb_status status =
        fourier_open(&s.fft, fourier_quick_length(s.n + (s.n - 1) / 2), FOURIER_MANY_RUNS, error);
    if (status == NB_OK) {
        status = prepare(&s, entries, wanted, bound, &memory, error);
    }
    if (status == NB_OK) {
        status = find_products(&s, x, products, error);
    }
    fourier_close(&s.fft);
    pool_drain(&memory);
    return status;
}
