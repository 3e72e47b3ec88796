#include "vectors/normalise.h"

#include "problem/ring.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_ASYMMETRY 1e-10 /* that is rounding, and no mixture of the two kinds */

static double modulus(const double *x, int64_t row, bool is_complex) {
    if (!is_complex) {
        return fabs(x[row]);
    }
    /* hypot is slow. */
    const double square = x[2 * row] * x[2 * row] + x[2 * row + 1] * x[2 * row + 1];
    return isnormal(square) ? sqrt(square) : hypot(x[2 * row], x[2 * row + 1]);
}

static void mirror(double *x, int64_t n, int64_t peak) {
    const double sign = x[peak] * x[n - 1 - peak] < 0 ? -1 : 1;
    if (fabs(x[peak] - sign * x[n - 1 - peak]) > MOST_ASYMMETRY * fabs(x[peak])) {
        return;
    }
    for (int64_t low = 0, high = n - 1; low <= high; low++, high--) {
        x[low] = (x[low] + sign * x[high]) / 2;
        x[high] = sign * x[low];
    }
}

/* Entries at half the largest, as sines have them, are put just below it, so that rounding cannot
 * choose the sign. Returns the first that is above. */
static int64_t find_lead(double *x, int64_t n, double largest, bool is_complex) {
    const double margin = 3 * DBL_EPSILON;
    int64_t lead = n;
    for (int64_t row = n - 1; row >= 0; row--) {
        const double share = 2 * modulus(x, row, is_complex) / largest;
        lead = share > 1 + margin ? row : lead;
        for (int half = 0; half <= is_complex && fabs(share - 1) <= margin; half++) {
            x[row * (1 + is_complex) + half] *= (1 - margin) / share;
        }
    }
    return lead;
}

static void turn(double *x, int64_t n, int64_t lead, bool is_complex) {
    const double size = modulus(x, lead, is_complex);
    const double cosine = x[is_complex ? 2 * lead : lead] / size;
    const double sine = is_complex ? x[2 * lead + 1] / size : 0;
    /* Adding 0 leaves no negative zeros. */
    for (int64_t row = 0; !is_complex && row < n; row++) {
        x[row] = cosine * x[row] + 0;
    }
    for (int64_t row = 0; is_complex && row < n; row++) {
        const double re = x[2 * row];
        x[2 * row] = cosine * re + sine * x[2 * row + 1] + 0;
        x[2 * row + 1] = row == lead ? 0 : cosine * x[2 * row + 1] - sine * re + 0;
    }
}

nb_status nb_normalise_vectors(const nb_host_problem *problem, int64_t n, const nb_vector_set *set,
                               nb_error *error) {
    const bool is_complex = !nb_has_real_entries(&problem->as_given.visible);
    for (int64_t column = 0; column < set->count; column++) {
        double *x = set->vectors + column * n * (1 + is_complex);
        int64_t peak = 0;
        double largest = 0;
        for (int64_t row = 0; row < n && isfinite(largest); row++) {
            const double size = modulus(x, row, is_complex);
            peak = size > largest ? row : peak;
            largest = size <= largest ? largest : size;
        }
        if (!isnormal(largest)) {
            return NB_FAIL(error, NB_FAILED,
                           "vector %" PRId64 " is zero or not finite in double precision",
                           set->indices[column]);
        }
        if (nb_is_real_toeplitz(&problem->as_given.visible)) {
            mirror(x, n, peak);
            largest = fabs(x[peak]);
        }
        turn(x, n, find_lead(x, n, largest, is_complex), is_complex);
    }
    return NB_OK;
}

nb_status nb_unfold_vectors(const nb_host_problem *problem, int64_t n, const nb_vector_set *set,
                            nb_error *error) {
    const int64_t halves = nb_doubles_in_entry(problem);
    double *folded = malloc((size_t)(n * halves) * sizeof *folded);
    if (folded == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (double *x = set->vectors; x < set->vectors + set->count * n * halves; x += n * halves) {
        memcpy(folded, x, (size_t)(n * halves) * sizeof *x);
        for (int64_t place = 0; place < n; place++) {
            for (int64_t half = 0; half < halves; half++) {
                x[nb_site_at(place, n) * halves + half] = folded[place * halves + half];
            }
        }
    }
    free(folded);
    return nb_normalise_vectors(problem, n, set, error);
}
