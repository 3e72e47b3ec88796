/* Inverse iteration in doubles, at the reference's eigenvalue. Then v -= (F - lambda G)^-1 r, with
 * the residual r in double-double. Each such step shrinks the error by the factorisation's over the
 * gap, so its size is the error that was left. */
#include "vectors/of_band.h"

#include "base/blas.h"
#include "base/machine.h"
#include "common/accuracy.h"
#include "common/costs.h"
#include "reference/reference.h"
#include "reference/route.h"

#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <quadmath.h>

#define SLOWEST_RATE 0.1 /* beyond it, neighbours count as too close to tell apart */

enum {
    PLAIN_STEPS = 3,
    MOST_CORRECTIONS = 16
};

typedef struct iteration {
    nb_bands bands;
    nb_vector_set *set;
    int size, width;
    double *factors;
    lapack_int *pivots;
    double *work, *weighted;
    nb_real *values; /* for each index, its own and its two neighbours, in the bands' units */
} iteration;

nb_status nb_band_vectors_cost(const nb_problem *problem, int64_t n, int64_t count, double *seconds,
                               nb_error *error) {
    const nb_bands bands = nb_bands_layout(problem, n);
    const double entries = (double)bands.size * (double)(bands.bandwidth + 1);
    if (!nb_needs_all_entries(problem) || 3 * entries > fmin(INT32_MAX, nb_memory_limit() / 40)) {
        return NB_FAIL(error, NB_NOT_APPLICABLE,
                       "the matrix is a chain, or no band that fits in memory");
    }
    NB_TRY(nb_reference_cost(problem, n, nb_min(n, count + 2), seconds, error));
    *seconds += COST_ITERATION * (double)count * entries * (200 + (double)bands.bandwidth);
    return NB_OK;
}

static void factorise(const iteration *it, nb_dd shift) {
    const int64_t m = it->width;
    const int64_t height = 3 * m + 1;
    for (int64_t column = 0; column < it->size; column++) {
        for (int64_t row = column - m; row <= column + m; row++) {
            it->factors[column * height + 2 * m + row - column] =
                nb_dd_minus_product(nb_band_entry(&it->bands, NB_MATRIX_F, row, column), shift,
                                    nb_band_entry(&it->bands, NB_MATRIX_G, row, column))
                    .hi;
        }
    }
    LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, it->size, it->size, it->width, it->width, it->factors,
                        (int)height, it->pivots);
    for (double *pivot = it->factors + 2 * m; pivot < it->factors + it->size * height;
         pivot += height) {
        *pivot = fabs(*pivot) < DBL_EPSILON ? copysign(DBL_EPSILON, *pivot) : *pivot;
    }
}

static void solve(const iteration *it, double *x) {
    LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', it->size, it->width, it->width, 1, it->factors,
                        3 * it->width + 1, it->pivots, x, it->size);
}

/* -A x, in one row. */
static nb_dd minus_row_times(const iteration *it, nb_matrix which, int64_t row, const double *x) {
    nb_dd sum = {0, 0};
    for (int64_t k = nb_max(0, row - it->width); k <= nb_min(it->size - 1, row + it->width); k++) {
        sum = nb_dd_minus_product(sum, nb_band_entry(&it->bands, which, row, k), (nb_dd){x[k], 0});
    }
    return sum;
}

static void weigh(const iteration *it, const double *x) {
    for (int row = 0; row < it->size; row++) {
        it->weighted[row] = it->bands.entries[NB_MATRIX_G] != NULL
                                ? -minus_row_times(it, NB_MATRIX_G, row, x).hi
                                : x[row];
    }
}

/* Takes the set's vectors from `first` to before `end` out of x. */
static void project(const iteration *it, int64_t first, int64_t end, double *x) {
    weigh(it, x);
    for (const double *other = it->set->vectors + first * it->size;
         other < it->set->vectors + end * it->size; other += it->size) {
        double share[2] = {0, 0};
        if (it->bands.copies == 1) {
            cblas_daxpy(it->size, -cblas_ddot(it->size, other, 1, it->weighted, 1), other, 1, x, 1);
        } else {
            cblas_zdotc_sub(it->size / 2, other, 1, it->weighted, 1, share);
            cblas_zaxpy(it->size / 2, (double[]){-share[0], -share[1]}, other, 1, x, 1);
        }
    }
}

static void normalise(const iteration *it, double *x) {
    weigh(it, x);
    nb_dd square = {0, 0};
    for (int row = 0; row < it->size; row++) {
        square = nb_dd_add(square, (nb_dd){x[row] * it->weighted[row], 0});
    }
    cblas_dscal(it->size, 1 / sqrt(square.hi), x, 1);
}

/* Leaves -r in the work, and returns its length. */
static double find_residual(const iteration *it, nb_dd shift, const double *x) {
    for (int row = 0; row < it->size; row++) {
        it->work[row] = nb_dd_minus_product(minus_row_times(it, NB_MATRIX_F, row, x), shift,
                                            minus_row_times(it, NB_MATRIX_G, row, x))
                            .hi;
    }
    return cblas_dnrm2(it->size, it->work, 1);
}

/* Those from `close` on that came before it are kept out of it. */
static void find_vector(const iteration *it, int64_t close, int64_t place) {
    const nb_real *values = it->values + 3 * place;
    const nb_dd shift = nb_dd_of(values[1]);
    double *x = it->set->vectors + place * it->size;
    lapack_int seed[4] = {(lapack_int)(it->set->indices[place] % 4096),
                          (lapack_int)(it->set->indices[place] / 4096 % 4096), 7, 1};
    factorise(it, shift);
    LAPACKE_dlarnv(2, seed, it->size, x);
    for (int step = 0; step < PLAIN_STEPS; step++) {
        weigh(it, x);
        cblas_dcopy(it->size, it->weighted, 1, x, 1);
        solve(it, x);
        project(it, close, place, x);
        project(it, close, place, x);
        normalise(it, x);
    }
    const double length = cblas_dnrm2(it->size, x, 1);
    const double gap = (double)fminq(values[1] - values[0], values[2] - values[1]);
    const double rounding = ROUNDING_OF_LAPACK *
                            (it->bands.norms[0] + fabs(shift.hi) * it->bands.norms[1]) * length *
                            length;
    double residual = find_residual(it, shift, x);
    double angle = 1;
    for (int step = 0;
         step < MOST_CORRECTIONS && rounding < SLOWEST_RATE * gap && angle > ROUNDING_OF_LAPACK;
         step++) {
        solve(it, it->work);
        project(it, place, place + 1, it->work);
        angle = cblas_dnrm2(it->size, it->work, 1) / length;
        cblas_daxpy(it->size, 1, it->work, 1, x, 1);
        normalise(it, x);
        residual = find_residual(it, shift, x);
    }
    const nb_real unit = it->bands.units[0] / it->bands.units[1];
    it->set->error =
        fmax(it->set->error, 2 * angle + ROUNDING_OF_LAPACK +
                                 (double)(it->set->uncertainty / unit / fmax(gap, DBL_MIN)));
    it->set->residual = fmaxq(it->set->residual, residual * length * unit + it->set->uncertainty);
}

static nb_status find_values(const nb_problem *problem, int64_t n, const iteration *it,
                             nb_error *error) {
    const int64_t *indices = it->set->indices;
    for (int64_t first = 0, end = 1; first < it->set->count; first = end++) {
        while (end < it->set->count && indices[end] == indices[end - 1] + 1) {
            end++;
        }
        const nb_range span = {nb_max(1, indices[first] - 1), nb_min(n, indices[end - 1] + 1)};
        nb_real *run = it->values + 3 * it->set->count;
        run[0] = -INFINITY;
        run[end - first + 1] = INFINITY;
        NB_TRY(nb_reference(problem, n, span.first, span.last - span.first + 1,
                            run + (indices[first] == 1), NULL, error));
        for (int64_t i = 0; i < 3 * (end - first); i++) {
            it->values[3 * first + i] =
                run[i / 3 + i % 3] * it->bands.units[1] / it->bands.units[0];
        }
    }
    return NB_OK;
}

static nb_status find_all(const nb_problem *problem, int64_t n, iteration *it, nb_error *error) {
    NB_TRY(nb_blas_require(error));
    NB_TRY(nb_bands_read(problem, n, &it->bands, error));
    it->size = (int)it->bands.size;
    it->width = (int)it->bands.bandwidth;
    it->factors = calloc((size_t)it->size * (size_t)(3 * it->width + 3), sizeof(double));
    it->pivots = calloc((size_t)it->size, sizeof *it->pivots);
    it->values = calloc(4 * (size_t)it->set->count + 2, sizeof *it->values);
    if (it->factors == NULL || it->pivots == NULL || it->values == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    it->work = it->factors + (size_t)it->size * (size_t)(3 * it->width + 1);
    it->weighted = it->work + it->size;
    NB_TRY(find_values(problem, n, it, error));
    for (int64_t place = 0, close = 0; place < it->set->count; place++) {
        const nb_real value = it->values[3 * place + 1];
        /* Further off, inverse iteration keeps them apart by itself. */
        while (value - it->values[3 * close + 1] >
               ROUNDING_OF_LAPACK / ORTHONORMAL_TO * (it->bands.norms[0] + fabsq(value))) {
            close++;
        }
        NB_TRY(nb_session_check(nb_view_of(problem)->problem->session, error));
        find_vector(it, close, place);
    }
    for (int64_t place = 0; place < it->set->count; place++) {
        cblas_dscal(it->size, (double)(1 / sqrtq(it->bands.units[1])),
                    it->set->vectors + place * it->size, 1);
    }
    return NB_OK;
}

nb_status nb_band_vectors(const nb_problem *problem, int64_t n, nb_vector_set *set,
                          nb_error *error) {
    iteration it = {.set = set};
    const nb_status status = find_all(problem, n, &it, error);
    nb_bands_close(&it.bands);
    free(it.factors);
    free(it.pivots);
    free(it.values);
    return status;
}
