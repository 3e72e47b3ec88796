#include "evaluate/accuracy.h"

#include "base/array.h"

#include <math.h>
#include <quadmath.h>

enum {
    MOST_AT_ONCE = 1024,
    INNER_SAMPLES = 16
};

typedef struct assessment {
    const nb_plan *plan;
    nb_real floor;
    nb_real absolute, relative, lowest, highest;
    bool unknown;
} assessment;

nb_real nb_relative_floor(nb_host_problem *problem, int64_t n) {
    nb_shape shape;
    nb_error ignored;
    return nb_problem_shape(problem, n, &shape, &ignored) == NB_OK && shape.changes_sign
               ? shape.size
               : 0;
}

static nb_status include(assessment *a, nb_range range, nb_error *error) {
    nb_real values[MOST_AT_ONCE];
    NB_TRY(nb_plan_fill(a->plan, range, values, error));
    for (int64_t i = 0; i < nb_range_length(range); i++) {
        const nb_real estimate = nb_plan_estimate(a->plan, range.first + i, values[i]);
        a->unknown = a->unknown || isnanq(estimate);
        a->absolute = fmaxq(a->absolute, estimate);
        a->relative = fmaxq(a->relative, estimate / fmaxq(a->floor, fabsq(values[i])));
        a->lowest = fminq(a->lowest, values[i]);
        a->highest = fmaxq(a->highest, values[i]);
    }
    return NB_OK;
}

/* Errors change fastest at the ends of a range, and slowly in between. */
static nb_status include_samples(assessment *a, nb_range range, nb_error *error) {
    const int64_t length = nb_range_length(range);
    for (int64_t distance = 0; distance < length / 2; distance = 4 * distance + 1) {
        NB_TRY(include(a, (nb_range){range.first + distance, range.first + distance}, error));
        NB_TRY(include(a, (nb_range){range.last - distance, range.last - distance}, error));
    }
    for (int i = 1; i < INNER_SAMPLES; i++) {
        const int64_t j = range.first + length / INNER_SAMPLES * i;
        NB_TRY(include(a, (nb_range){j, j}, error));
    }
    return NB_OK;
}

nb_status nb_assess(nb_host_problem *problem, const nb_plan *plan, const nb_ranges *indices,
                    bool in_double, nb_accuracy *accuracy, nb_error *error) {
    *accuracy = (nb_accuracy){.absolute = NAN, .relative = NAN};
    if (plan->method->estimate == NULL && !nb_plan_is_constant(plan)) {
        return NB_OK;
    }
    assessment a = {.plan = plan, .floor = nb_relative_floor(problem, plan->job.n)};
    nb_status status = NB_OK;
    nb_range range = {0, 0};
    const bool smooth = plan->pieces != NULL;
    for (size_t position = 0;
         status == NB_OK &&
         nb_ranges_next(indices, smooth ? NB_MAX_ORDER : MOST_AT_ONCE, &position, &range);) {
        status = smooth && nb_range_length(range) > INNER_SAMPLES
                     ? include_samples(&a, range, error)
                     : include(&a, range, error);
    }
    if (status != NB_OK || a.unknown) {
        return status;
    }
    const nb_real largest = fmaxq(a.highest, -a.lowest);
    /* Eigenvalues of both signs show that f changes sign, even if it could not be examined. */
    if (a.lowest < -a.absolute && a.highest > a.absolute) {
        a.relative = fminq(a.relative, a.absolute / largest);
    }
    /* The fast path uses up all but a tenth of the promise for doubles. */
    const bool full = a.relative <= (in_double ? 1e-16 : 1e-24);
    const double rounding = in_double ? 9e-16 : 0;
    *accuracy = (nb_accuracy){a.absolute + rounding * largest, (double)a.relative + rounding, full};
    return NB_OK;
}
