/* A method at each of its levels, on small problems. Workers end with their check, so nothing is
 * released but what the plugin must be seen to release. */
#include "base/array.h"
#include "base/blas.h"
#include "base/must.h"
#include "base/text.h"
#include "check/check.h"
#include "evaluate/engine.h"
#include "evaluate/fill.h"
#include "reference/reference.h"

#include <inttypes.h>
#include <math.h>
#include <quadmath.h>

enum {
    LARGEST = 1000
};

typedef struct trial {
    nb_engine *engine;
    nb_task task;
    nb_plan *plan;
} trial;

typedef nb_status inspection(const trial *t, nb_error *error);

static nb_status plan_and_inspect(trial *t, inspection *inspect, nb_error *error) {
    double seconds = 0;
    NB_TRY(nb_engine_cost(t->engine, t->task, &seconds, error));
    NB_TRY(nb_plan_open(t->engine, t->task, &t->plan, error));
    const nb_status status = inspect(t, error);
    nb_plan_close(t->plan);
    return status;
}

/* The whole spectrum at another size or thread count. narrow may be null. */
static nb_status fill_afresh(const trial *t, int64_t n, nb_real *wide, double *narrow,
                             nb_error *error) {
    nb_plan *plan = NULL;
    NB_TRY(nb_plan_open(t->engine, (nb_task){.n = n, .level = t->task.level, .wanted = n}, &plan,
                        error));
    nb_status status = nb_plan_fill(plan, (nb_range){1, n}, wide, error);
    if (status == NB_OK && narrow != NULL) {
        status = nb_plan_fill_double(plan, (nb_range){1, n}, narrow, error);
    }
    nb_plan_close(plan);
    return status;
}

/* NB_NOT_APPLICABLE only if no trial applied, with the reason of the first and plainest. */
static nb_status inspect_all(const nb_candidate *candidate, const int64_t *sizes, size_t size_count,
                             inspection *inspect, nb_error *error) {
    nb_method_spec spec;
    NB_TRY(nb_method_spec_parse(candidate->session->registry, candidate->spec, &spec, error));
    NB_TRY(nb_method_spec_configure(&spec, error));
    bool applied = false;
    nb_error first_reason = {""};
    for (size_t s = 0; s < candidate->symbol_count; s++) {
        const char *symbol = candidate->symbols[s];
        nb_engine engine = {.whole = {.spec = &spec}};
        NB_TRY(nb_problem_open(candidate->session, symbol, NULL, &engine.whole.problem, error));
        for (size_t i = 0; i < (size_t)nb_max(1, spec.levels) * size_count; i++) {
            const int64_t n = sizes[i % size_count];
            const int level = spec.levels > 0 ? 1 + (int)(i / size_count) : 0;
            trial t = {&engine, {.n = n, .level = level, .wanted = n}, NULL};
            const nb_status status = plan_and_inspect(&t, inspect, error);
            if (status != NB_OK && status != NB_NOT_APPLICABLE) {
                nb_append(error, " (%.60s, n = %" PRId64 ", level %d)", symbol, n, level);
                return status;
            }
            applied = applied || status == NB_OK;
            first_reason = s == 0 && i == 0 && !applied ? *error : first_reason;
        }
        nb_engine_release(&engine);
    }
    *error = first_reason;
    return applied ? NB_OK : NB_NOT_APPLICABLE;
}

/* Defines NAME, which runs the body that follows for each symbol, level and size. */
#define METHOD_CHECK(name, ...)                                                                    \
    static inspection name##_at;                                                                   \
    static nb_status name(const nb_candidate *candidate, nb_error *error) {                        \
        static const int64_t sizes[] = {__VA_ARGS__};                                              \
        return inspect_all(candidate, sizes, NB_LENGTH(sizes), name##_at, error);                  \
    }                                                                                              \
    static nb_status name##_at(const trial *t, nb_error *error)

/* Straight from one of the plugin's two functions, into a guarded buffer. */
static nb_status call(const trial *t, bool in_double, nb_range range, char **values,
                      nb_error *error) {
    const nb_plan *plan = t->plan;
    const nb_job *job = &nb_as_method_plan(plan)->job;
    const int64_t count = nb_range_length(range);
    const size_t size = (size_t)count * (in_double ? sizeof(double) : sizeof(nb_real));
    void *buffer = *values = nb_guarded_new(size);
    nb_preset_reason(error);
    const nb_status status =
        in_double ? plan->method->evaluate_double(job, range.first, count, buffer, error)
                  : plan->method->evaluate(job, range.first, count, buffer, error);
    return nb_guards_hold(buffer, size) ? status
                                        : NB_FAIL(error, NB_FAILED, "it wrote outside the buffer");
}

static nb_status call_in_parts(const trial *t, bool compare, nb_error *error) {
    const int64_t n = t->task.n;
    const nb_range parts[] = {{1, 1}, {n, n}, {2, n / 3}, {n / 3 + 1, n - 1}, {n / 2, n / 2 + 6}};
    nb_status status = nb_as_method_plan(t->plan) == NULL ? NB_NOT_APPLICABLE : NB_OK;
    for (int in_double = 0; in_double < 2 && status == NB_OK; in_double++) {
        if (in_double ? t->plan->method->evaluate_double == NULL
                      : t->plan->method->evaluate == NULL) {
            continue;
        }
        const size_t size = in_double ? sizeof(double) : sizeof(nb_real);
        char *whole = NULL;
        status = call(t, in_double, (nb_range){1, n}, &whole, error);
        for (size_t i = 0; status == NB_OK && i < NB_LENGTH(parts); i++) {
            char *part = NULL;
            status = call(t, in_double, parts[i], &part, error);
            if (status == NB_OK && compare &&
                memcmp(part, whole + (size_t)(parts[i].first - 1) * size,
                       (size_t)nb_range_length(parts[i]) * size) != 0) {
                return NB_FAIL(error, NB_FAILED, "%" PRId64 "..%" PRId64 " differs from the whole",
                               parts[i].first, parts[i].last);
            }
        }
    }
    return status;
}

METHOD_CHECK(finite_at_all, 1, 2, 7, 300) {
    nb_real wide[LARGEST];
    double narrow[LARGEST];
    NB_TRY(nb_plan_fill(t->plan, (nb_range){1, t->task.n}, wide, error));
    return nb_plan_fill_double(t->plan, (nb_range){1, t->task.n}, narrow, error);
}

static nb_status finite_output(const nb_candidate *candidate, nb_error *error) {
    const nb_status status = finite_at_all(candidate, error);
    if (status != NB_NOT_APPLICABLE) {
        return status;
    }
    nb_append(error, "; name a problem that it applies to with --symbol");
    return NB_FAILED;
}

METHOD_CHECK(buffer, 20, 301) {
    return call_in_parts(t, false, error);
}

METHOD_CHECK(sub_ranges, 20, 301) {
    return call_in_parts(t, true, error);
}

METHOD_CHECK(threads, LARGEST) {
    nb_real values[2][LARGEST];
    /* BLAS rounds by its own threads, which is no fault of the method. */
    nb_blas_hold();
    for (int round = 0; round < 4; round++) {
        t->engine->whole.problem->session->threads = 1 + round;
        NB_TRY(fill_afresh(t, LARGEST, values[round > 0], NULL, error));
        for (int i = 0; round > 0 && i < LARGEST; i++) {
            if (values[0][i] != values[1][i]) {
                return NB_FAIL(error, NB_FAILED, "eigenvalue %d differs between 1 and %d threads",
                               i + 1, 1 + round);
            }
        }
    }
    return NB_OK;
}

METHOD_CHECK(smoothness, 20) {
    if (nb_as_method_plan(t->plan) == NULL || nb_as_method_plan(t->plan)->pieces == NULL) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it does not ask for the fast path");
    }
    const int64_t n = 20000;
    nb_real *wide = nb_guarded_new((size_t)n * sizeof *wide);
    double *narrow = nb_guarded_new((size_t)n * sizeof *narrow);
    NB_TRY(fill_afresh(t, n, wide, narrow, error));
    for (int64_t i = 0; i < n; i++) {
        if (fabsq(narrow[i] - wide[i]) > 1e-15 * fabsq(wide[i])) {
            return NB_FAIL(error, NB_FAILED,
                           "it is not smooth at index %" PRId64 ", where it has no break", i + 1);
        }
    }
    return NB_OK;
}

typedef struct errors {
    double largest;
    double noise; /* below this, an error says nothing about the method */
    int64_t underestimated_at;
} errors;

static nb_status measure(const trial *t, int64_t n, errors *found, nb_error *error) {
    nb_real values[LARGEST];
    nb_real exact[LARGEST];
    nb_real bound = 0;
    *found = (errors){0};
    NB_TRY(fill_afresh(t, n, values, NULL, error));
    NB_TRY(
        nb_reference(&t->engine->whole.problem->as_given.visible, n, 1, n, exact, &bound, error));
    const double rounding = t->plan->method->evaluate != NULL ? 1e-25 : 1e-14;
    for (int64_t j = 1; j <= n; j++) {
        const nb_real gap = fabsq(values[j - 1] - exact[j - 1]);
        found->largest = fmax(found->largest, (double)gap);
        found->noise = fmax(found->noise, rounding * (double)fabsq(exact[j - 1]));
        if (n == t->task.n && gap > bound + nb_plan_estimate(t->plan, j, values[j - 1])) {
            found->underestimated_at = j;
        }
    }
    return NB_OK;
}

/* Extrapolating methods level off once n passes their grid, so one good doubling is enough. */
METHOD_CHECK(order, 15) {
    const nb_method *method = t->plan->method;
    const int claim = method->order + method->order_per_level * t->task.level;
    if (claim <= 0) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it claims no order");
    }
    errors before = {0};
    double best = -INFINITY;
    for (int64_t n = t->task.n; n < LARGEST; n = 2 * n + 1) {
        errors now;
        const nb_status status = measure(t, n, &now, error);
        best = n > t->task.n ? fmax(best, log2(before.largest / now.largest)) : best;
        if (status != NB_OK || now.largest <= now.noise || best >= claim - 0.4) {
            return status;
        }
        before = now;
    }
    return NB_FAIL(error, NB_FAILED, "it claims order %d, but the best observed is %.2f", claim,
                   best);
}

/* Orders are claimed for the first, simple-loop symbol: a flat end spoils any expansion. */
static nb_status order_on_first_symbol(const nb_candidate *candidate, nb_error *error) {
    nb_candidate first = *candidate;
    first.symbol_count = 1;
    return order(&first, error);
}

METHOD_CHECK(estimates, 7, 300) {
    if (t->plan->method->estimate == NULL) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it gives no error estimate");
    }
    errors found;
    NB_TRY(measure(t, t->task.n, &found, error));
    return found.underestimated_at > 0
               ? NB_FAIL(error, NB_FAILED,
                         "the error of eigenvalue %" PRId64 " is above its estimate",
                         found.underestimated_at)
               : NB_OK;
}

const nb_check nb_method_checks[] = {
    {"finite", finite_output},
    {"buffer", buffer},
    {"sub-range", sub_ranges},
    {"threads", threads},
    {"smooth", smoothness},
    {"order", order_on_first_symbol},
    {"estimate", estimates},
    {"vectors", nb_check_vectors},
    {0},
};
