#include "sweep/truth.h"

#include "base/array.h"
#include "base/must.h"
#include "base/text.h"
#include "common/accuracy.h"
#include "evaluate/answer.h"
#include "sweep/timing.h"

#include <math.h>
#include <quadmath.h>
#include <stdlib.h>

#define WORST_REFERENCE 1e-3 /* beyond it, a relative error would be that of the reference */

enum {
    CHUNK = 1 << 17
};

nb_task nb_reference_task(const nb_method_spec *reference, int64_t n, const nb_ranges *indices,
                          bool in_double) {
    const int64_t total = nb_ranges_total(indices);
    return (nb_task){.n = n,
                     .level = reference->levels,
                     .wanted = total,
                     .indices = indices,
                     .in_double = in_double && total > NB_MOST_KEPT};
}

nb_status nb_truth_open(nb_engine *reference, int64_t n, const nb_ranges *indices, bool in_double,
                        nb_truth *truth, nb_error *error) {
    *truth = (nb_truth){.indices = indices,
                        .in_double = in_double,
                        .floor = (double)nb_problem_floor(reference->whole.problem, n)};
    const nb_task task = nb_reference_task(reference->whole.spec, n, indices, in_double);
    NB_TRY(nb_plan_open(reference, task, &truth->plan, error));
    NB_TRY(nb_assess(reference->whole.problem, truth->plan, indices,
                     (nb_goal){.in_double = task.in_double}, &truth->accuracy, error));
    if (!nb_is_real_toeplitz(&reference->whole.problem->as_given.visible) ||
        reference->whole.problem->f.instance.is_only_entries) {
        nb_real ends[2] = {0, 0};
        nb_real errors[2] = {0, 0};
        NB_TRY(nb_plan_extent(truth->plan, ends, errors, error));
        const bool is_singular = ends[0] == 0 || ends[1] == 0;
        truth->floor = (double)(is_singular ? norm_between : error_floor)(ends[0], ends[1]);
    }
    if (task.wanted <= NB_MOST_KEPT) {
        nb_real *next = truth->kept = nb_must_allocate((size_t)task.wanted, sizeof(nb_real));
        for (size_t i = 0; i < indices->count; i++) {
            NB_TRY(nb_plan_fill(truth->plan, indices->items[i], next, error));
            next += nb_range_length(indices->items[i]);
        }
    }
    return NB_OK;
}

void nb_truth_close(nb_truth *truth) {
    nb_plan_close(truth->plan);
    free(truth->kept);
    *truth = (nb_truth){0};
}

typedef struct buffers {
    nb_real *values, *reference;
    double *rounded; /* the method's values in a run in double */
    double *errors, *sizes;
} buffers;

/* Leaves |error| and |reference| as doubles. `done` values came before this chunk. */
static nb_status subtract(const nb_truth *truth, nb_range chunk, int64_t done, const buffers *b,
                          nb_error *error) {
    const int64_t count = nb_range_length(chunk);
    if (truth->kept == NULL && truth->in_double) {
        const nb_status status = nb_plan_fill_double(truth->plan, chunk, b->sizes, error);
        for (int64_t i = 0; i < count; i++) {
            b->errors[i] = fabs(b->rounded[i] - b->sizes[i]);
            b->sizes[i] = fabs(b->sizes[i]);
        }
        return status;
    }
    const nb_status status =
        truth->kept == NULL ? nb_plan_fill(truth->plan, chunk, b->reference, error) : NB_OK;
    const nb_real *reference = truth->kept != NULL ? truth->kept + done : b->reference;
    for (int64_t i = 0; status == NB_OK && i < count; i++) {
        const nb_real difference = (truth->in_double ? b->rounded[i] : b->values[i]) - reference[i];
        b->errors[i] = fabs((double)difference);
        b->sizes[i] = fabs((double)reference[i]);
        if (isinf(b->errors[i]) || (reference[i] != 0 && !isnormal(b->sizes[i]))) {
            return NB_FAIL(error, NB_FAILED,
                           "an eigenvalue is outside the range of double "
                           "precision, in which errors are reported");
        }
    }
    return status;
}

/* Each stretch of `width` values has one point of the curve: its peak. */
static void note_errors(const nb_truth *truth, nb_range chunk, int64_t done, int64_t width,
                        const buffers *b, nb_outcome *outcome) {
    const int64_t count = nb_range_length(chunk);
    /* Eigenvalues ascend, so the largest in size is at an end. */
    outcome->measures.largest_eigenvalue =
        fmax(outcome->measures.largest_eigenvalue, fmax(b->sizes[0], b->sizes[count - 1]));
    for (int64_t from = 0, to = 0; from < count; from = to) {
        const int64_t stretch = (done + from) / width;
        to = nb_min(count, (stretch + 1) * width - done);
        double peak = 0;
        double relative = outcome->measures.max_rel_error;
#pragma omp simd reduction(max : peak, relative)
        for (int64_t i = from; i < to; i++) {
            const double ratio =
                b->errors[i] / (b->sizes[i] > truth->floor ? b->sizes[i] : truth->floor);
            peak = b->errors[i] > peak ? b->errors[i] : peak;
            relative = ratio > relative ? ratio : relative;
        }
        outcome->measures.max_rel_error = relative;
        nb_error_point *point = &outcome->curve[stretch];
        for (int64_t i = from; i < to && (point->j == 0 || peak > point->error); i++) {
            if (b->errors[i] == peak) {
                *point = (nb_error_point){chunk.first + i, peak};
            }
        }
        outcome->curve_length = (size_t)stretch + 1;
    }
}

static void conclude(const nb_truth *truth, const nb_plan *plan, nb_outcome *outcome) {
    nb_measures *measures = &outcome->measures;
    size_t kept = 0;
    for (size_t i = 0; i < outcome->curve_length; i++) {
        outcome->curve[kept] = outcome->curve[i];
        kept += outcome->curve[i].j > 0;
    }
    outcome->curve_length = kept;
    for (size_t i = 0; i < outcome->curve_length; i++) {
        if (i == 0 || outcome->curve[i].error > measures->max_abs_error) {
            measures->max_abs_error = outcome->curve[i].error;
            measures->j_max = outcome->curve[i].j;
        }
    }
    if (plan->level > 0) {
        measures->normalized_error =
            measures->max_abs_error * pow((double)plan->n + 1, plan->level);
    }
    measures->reference_error = (double)truth->accuracy.absolute;
    measures->reference_rel_error = truth->accuracy.relative;
    if (truth->accuracy.relative > WORST_REFERENCE || !isfinite(measures->max_rel_error)) {
        measures->max_rel_error = NAN;
    }
}

nb_status nb_truth_pass(const nb_truth *truth, const nb_session *session, const nb_plan *plan,
                        nb_outcome *outcome, double *seconds, nb_error *error) {
    const int64_t total = nb_ranges_total(truth->indices);
    const size_t size = (size_t)nb_min(CHUNK, total);
    nb_real *wide = nb_must_allocate(2 * size, sizeof *wide);
    double *narrow = nb_must_allocate(3 * size, sizeof *narrow);
    const buffers b = {wide, wide + size, narrow, narrow + size, narrow + 2 * size};
    /* Touched now, so that page faults are not timed. */
    explicit_bzero(wide, size * sizeof *wide);
    explicit_bzero(narrow, size * sizeof *narrow);
    if (outcome != NULL) {
        *outcome = (nb_outcome){.measures = nb_unknown_measures()};
        outcome->measures.max_rel_error = 0;
    }
    *seconds = 0;
    nb_status status = NB_OK;
    nb_range chunk = {0, 0};
    int64_t done = 0;
    for (size_t position = 0;
         status == NB_OK && nb_ranges_next(truth->indices, CHUNK, &position, &chunk);
         done += nb_range_length(chunk)) {
        nb_range part = nb_plan_next_covered(plan, chunk);
        for (; status == NB_OK && part.first <= part.last;
             part = nb_plan_next_covered(plan, (nb_range){part.last + 1, chunk.last})) {
            const int64_t before = done + part.first - chunk.first;
            const double start = nb_charged_clock(session);
            status = truth->in_double ? nb_plan_fill_double(plan, part, b.rounded, error)
                                      : nb_plan_fill(plan, part, b.values, error);
            *seconds += nb_charged_clock(session) - start;
            if (status == NB_OK && outcome != NULL) {
                status = nb_blame(error, subtract(truth, part, before, &b, error), "the reference");
                note_errors(truth, part, before, (total - 1) / NB_CURVE_POINTS + 1, &b, outcome);
            }
        }
    }
    if (status == NB_OK && outcome != NULL) {
        conclude(truth, plan, outcome);
        status = outcome->curve_length > 0 ? NB_OK
                                           : nb_plan_require(plan, truth->indices->items[0], error);
    }
    free(wide);
    free(narrow);
    return status;
}
