/* The signs of the leading principal minors form a Sturm sequence. Each new row is eliminated
 * against the last m rows, swapping whenever that gives the larger pivot: the rows stay within the
 * leading block, so the minors are known, and unlike LDL^T no tiny pivot costs digits.
 * The symmetric and the skew half of the matrix differ only in their last rows, so one pass over
 * n/2 rows serves both. A band that is not real Toeplitz has no halves. */
#include "reference/inertia.h"

#include "base/array.h"
#include "base/simd.h"

#include <nasbench/double_double.h>

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

#define RESCALE_BELOW 0x1p-400 /* so that a product with one more pivot stays in range */
#define RESCALE_ABOVE 0x1p400  /* its inverse */
#define LEAST_PIVOT 1e-60      /* stands for 0, and is far below the rounding */

typedef struct lanes {
    alignas(64) double hi[NB_LANES];
    double lo[NB_LANES];
} lanes;

typedef struct tally {
    alignas(64) double below[NB_LANES];
    double mantissa[NB_LANES], exponent[NB_LANES];
} tally;

typedef void eliminator(nb_inertia_work *work, int64_t from, int64_t to, int parity, tally *sums);

struct nb_inertia_work {
    nb_matrices matrices;
    eliminator *eliminate;
    int64_t width; /* 2m + 1 */
    lanes *column; /* of f - shift g */
    lanes *rows;   /* a ring of m + 1 rows, each stored from its first entry that is not zero */
    lanes *snapshot;
    lanes shifts;
    lanes storage[];
};

NB_INLINE nb_dd get(const lanes *x, int lane) {
    return (nb_dd){x->hi[lane], x->lo[lane]};
}

NB_INLINE void put(lanes *x, int lane, nb_dd value) {
    x->hi[lane] = value.hi;
    x->lo[lane] = value.lo;
}

NB_INLINE nb_dd choose(bool first, nb_dd a, nb_dd b) {
    return (nb_dd){first ? a.hi : b.hi, first ? a.lo : b.lo};
}

NB_INLINE void load_own_row(const nb_inertia_work *work, int64_t i, lanes *row) {
    const nb_bands *bands = work->matrices.bands;
    for (int64_t k = i - bands->bandwidth; k <= i + bands->bandwidth; k++, row++) {
        const nb_dd f = nb_band_entry(bands, NB_MATRIX_F, i, k);
        const nb_dd g = nb_band_entry(bands, NB_MATRIX_G, i, k);
        for (int lane = 0; lane < NB_LANES; lane++) {
            put(row, lane, nb_dd_minus_product(f, get(&work->shifts, lane), g));
        }
    }
}

/* Row i of a half has the entries c_|i-k| + parity c_(n-1-i-k). */
NB_INLINE void load_row(const nb_inertia_work *work, int64_t i, int parity, lanes *row) {
    const int64_t m = work->matrices.bandwidth;
    for (int64_t k = i - m; k <= i + m; k++, row++) {
        const int64_t mirrored = work->matrices.n - 1 - i - k;
        *row = k >= 0 ? work->column[labs(i - k)] : (lanes){{0}, {0}};
        if (parity == 0 || k < 0 || mirrored < 0 || mirrored > m) {
            continue;
        }
        for (int lane = 0; lane < NB_LANES; lane++) {
            const nb_dd c = get(&work->column[mirrored], lane);
            put(row, lane, nb_dd_add(get(row, lane), (nb_dd){parity * c.hi, parity * c.lo}));
        }
    }
}

/* Clears the first entry of the row and moves the others up. sign tracks the ratio of minors. */
NB_INLINE void eliminate_entry(lanes *restrict upper, lanes *restrict row, int64_t length,
                               double *restrict sign) {
    lanes factor;
    alignas(64) double swapped[NB_LANES];
#pragma omp simd
    for (int lane = 0; lane < NB_LANES; lane++) {
        const double old_hi = upper->hi[lane];
        const double new_hi = row->hi[lane];
        const bool swap = fabs(new_hi) > fabs(old_hi);
        const double flip = -copysign(1, new_hi) * copysign(1, old_hi);
        swapped[lane] = swap ? 1 : 0;
        sign[lane] *= swap ? flip : 1;
    }
    for (int lane = 0; lane < NB_LANES; lane++) {
        const bool swap = swapped[lane] != 0;
        const nb_dd pivot = choose(swap, get(row, lane), get(upper, lane));
        put(&factor, lane, nb_dd_divide(choose(swap, get(upper, lane), get(row, lane)), pivot));
        put(upper, lane, pivot);
    }
    for (int64_t k = 1; k < length; k++) {
        for (int lane = 0; lane < NB_LANES; lane++) {
            const bool swap = swapped[lane] != 0;
            const nb_dd kept = choose(swap, get(&row[k], lane), get(&upper[k], lane));
            const nb_dd other = choose(swap, get(&upper[k], lane), get(&row[k], lane));
            put(&upper[k], lane, kept);
            put(&row[k - 1], lane, nb_dd_minus_product(other, get(&factor, lane), kept));
        }
    }
    row[length - 1] = (lanes){{0}, {0}};
}

NB_INLINE void multiply_determinant(tally *restrict sums, const lanes *restrict pivot) {
#pragma omp simd
    for (int lane = 0; lane < NB_LANES; lane++) {
        const double product = sums->mantissa[lane] * fabs(pivot->hi[lane]);
        const double up = product < RESCALE_BELOW ? RESCALE_ABOVE : 1;
        const double down = product > RESCALE_ABOVE ? RESCALE_BELOW : 1;
        sums->mantissa[lane] = product * up * down;
        sums->exponent[lane] += (down < 1 ? 400.0 : 0.0) - (up > 1 ? 400.0 : 0.0);
    }
}

NB_INLINE void eliminate_rows(nb_inertia_work *work, int64_t from, int64_t to, int parity,
                              tally *sums) {
    const int64_t m = work->matrices.bandwidth;
    int64_t place = from % (m + 1);
    for (int64_t i = from; i < to; i++) {
        lanes *row = work->rows + place * work->width;
        if (work->matrices.bands != NULL) {
            load_own_row(work, i, row);
        } else {
            load_row(work, i, parity, row);
        }
        alignas(64) double sign[NB_LANES];
        for (int lane = 0; lane < NB_LANES; lane++) {
            sign[lane] = 1;
        }
        place = place == m ? 0 : place + 1;
        for (int64_t t = 0, upper = place; t < m; t++, upper = upper == m ? 0 : upper + 1) {
            eliminate_entry(work->rows + upper * work->width, row, work->width - t, sign);
        }
#pragma omp simd
        for (int lane = 0; lane < NB_LANES; lane++) {
            const double pivot = row->hi[lane];
            row->hi[lane] = fabs(pivot) < LEAST_PIVOT ? LEAST_PIVOT : pivot;
            sums->below[lane] += sign[lane] * row->hi[lane] < 0 ? 1.0 : 0.0;
        }
        multiply_determinant(sums, work->rows + place * work->width);
    }
}

static void eliminate_portable(nb_inertia_work *work, int64_t from, int64_t to, int parity,
                               tally *sums) {
    eliminate_rows(work, from, to, parity, sums);
}

NB_FOR_AVX2 static void eliminate_avx2(nb_inertia_work *work, int64_t from, int64_t to, int parity,
                                       tally *sums) {
    eliminate_rows(work, from, to, parity, sums);
}

NB_FOR_AVX512 static void eliminate_avx512(nb_inertia_work *work, int64_t from, int64_t to,
                                           int parity, tally *sums) {
    eliminate_rows(work, from, to, parity, sums);
}

nb_inertia_work *nb_inertia_work_new(const nb_matrices *matrices) {
    static eliminator *const eliminators[] = {eliminate_portable, eliminate_avx2, eliminate_avx512};
    const int64_t m = matrices->bandwidth;
    const int64_t ring = (m + 1) * (2 * m + 1);
    nb_inertia_work *work =
        aligned_alloc(alignof(lanes), sizeof *work + (size_t)(m + 1 + 2 * ring) * sizeof(lanes));
    if (work != NULL) {
        work->matrices = *matrices;
        work->eliminate = eliminators[nb_best_simd()];
        work->width = 2 * m + 1;
        work->column = work->storage;
        work->rows = work->column + m + 1;
        work->snapshot = work->rows + ring;
    }
    return work;
}

/* The rows before the first are those of the identity. */
static void start(nb_inertia_work *work, const nb_real *shifts, size_t ring_bytes, tally *sums) {
    const nb_matrices *matrices = &work->matrices;
    memset(work->rows, 0, ring_bytes);
    *sums = (tally){{0}, {0}, {0}};
    for (int lane = 0; lane < NB_LANES; lane++) {
        sums->mantissa[lane] = 1;
        put(&work->shifts, lane, nb_dd_of(shifts[lane]));
        for (int64_t k = 0; k <= matrices->bandwidth; k++) {
            if (matrices->bands == NULL) {
                const nb_real g = matrices->g != NULL ? matrices->g[k] : k == 0;
                put(&work->column[k], lane, nb_dd_of(matrices->f[k] - shifts[lane] * g));
            }
            work->rows[k * work->width].hi[lane] = 1;
        }
    }
}

void nb_count_below(nb_inertia_work *work, const nb_real shifts[NB_LANES],
                    nb_inertia counts[NB_LANES]) {
    const int64_t n = work->matrices.n;
    const int64_t m = work->matrices.bandwidth;
    const size_t ring_bytes = (size_t)((m + 1) * work->width) * sizeof(lanes);
    const nb_bands *bands = work->matrices.bands;
    const int64_t shared = bands != NULL ? 0 : nb_max(0, n / 2 - m);
    tally common;
    start(work, shifts, ring_bytes, &common);
    work->eliminate(work, 0, shared, 0, &common);
    memcpy(work->snapshot, work->rows, ring_bytes);
    for (int lane = 0; lane < NB_LANES; lane++) {
        counts[lane] = (nb_inertia){.mantissa = 1};
    }
    for (int parity = 1; parity >= (bands != NULL ? 1 : -1); parity -= 2) {
        const int64_t size = bands != NULL ? bands->size : (n + (parity == 1)) / 2;
        tally sums = common;
        memcpy(work->rows, work->snapshot, ring_bytes);
        work->eliminate(work, shared, size, parity, &sums);
        for (int64_t t = 1; t <= m; t++) {
            multiply_determinant(&sums, work->rows + (size + t) % (m + 1) * work->width);
        }
        for (int lane = 0; lane < NB_LANES; lane++) {
            int exponent = 0;
            counts[lane].below += (int64_t)sums.below[lane];
            counts[lane].mantissa *= frexp(sums.mantissa[lane], &exponent);
            counts[lane].exponent += sums.exponent[lane] + exponent;
        }
    }
    for (int lane = 0; bands != NULL && bands->copies == 2 && lane < NB_LANES; lane++) {
        counts[lane] = (nb_inertia){counts[lane].below / 2, sqrt(counts[lane].mantissa),
                                    counts[lane].exponent / 2};
    }
}
