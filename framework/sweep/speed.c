#include "sweep/speed.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/must.h"
#include "base/text.h"
#include "evaluate/engine.h"
#include "sweep/isolate.h"
#include "sweep/own_setup.h"
#include "sweep/provenance.h"
#include "sweep/survey.h"
#include "sweep/timing.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>

enum {
    LONGEST_ARRAY = 100000000, /* a larger spectrum passes through it in parts */
    CACHED_VALUES = 1 << 15
};

typedef struct trial {
    const nb_grid *grid;
    const nb_method_spec *spec;
    const nb_speed_record *record;
} trial;

typedef struct shares {
    double *array;
    int64_t count, each;
} shares;

/* Not zero, which the compiler would hand to memset. */
static void fill_share(void *context, int64_t share) {
    const shares *s = context;
    double *array = s->array;
    const int64_t end = nb_min(s->count, (share + 1) * s->each);
    for (int64_t i = share * s->each; i < end; i++) {
        array[i] = 1.5;
    }
    __asm__ volatile("" : : "r"(array) : "memory");
}

static void fill_with_constant(double *array, int64_t count, int threads) {
    shares s = {.count = count, .each = nb_max(CACHED_VALUES, (count + threads - 1) / threads)};
    s.array = array;
    nb_parallel_for(threads, (count + s.each - 1) / s.each, fill_share, &s);
}

static nb_status time_array(const nb_plan *plan, double *array, bool constant, double *seconds,
                            nb_error *error) {
    const int64_t n = plan->n;
    const double start = nb_now();
    for (int64_t first = 1; first <= n; first += LONGEST_ARRAY) {
        const nb_range part = {first, nb_min(n, first + LONGEST_ARRAY - 1)};
        if (constant) {
            fill_with_constant(array, nb_range_length(part), plan->threads);
        } else {
            NB_TRY(nb_plan_fill_double(plan, part, array, error));
        }
    }
    *seconds = nb_now() - start;
    return NB_OK;
}

typedef struct cached_pass {
    const nb_plan *plan;
    int64_t n;
    atomic_llong taken;
    atomic_bool failed;
} cached_pass;

/* Each thread takes the next block, into its own small buffer. */
static void pass_in_cache(void *context, int64_t thread) {
    (void)thread;
    cached_pass *pass = context;
    double *buffer = nb_must_allocate(CACHED_VALUES, sizeof *buffer);
    nb_error ignored;
    for (int64_t done = atomic_fetch_add(&pass->taken, CACHED_VALUES); done < pass->n;
         done = atomic_fetch_add(&pass->taken, CACHED_VALUES)) {
        const nb_range block = {done + 1, nb_min(pass->n, done + CACHED_VALUES)};
        if (pass->plan->kind->fill(pass->plan, block, true, 1, buffer, &ignored) != NB_OK) {
            pass->failed = true;
        }
    }
    free(buffer);
}

static double time_in_cache(const nb_plan *plan, int threads) {
    cached_pass pass = {.plan = plan, .n = nb_min(plan->n, 10 * (int64_t)LONGEST_ARRAY)};
    const double start = nb_now();
    nb_parallel_for(threads, threads, pass_in_cache, &pass);
    return pass.failed ? NAN : nb_now() - start;
}

static double measure_speedup(const nb_plan *plan) {
    if (plan->threads < 2 || plan->n < (int64_t)100 * CACHED_VALUES) {
        return NAN;
    }
    nb_timings ratios = {0};
    const double start = nb_now();
    while (ratios.count < 3 || (ratios.count < NB_MAX_REPEATS && nb_now() - start < 1.5)) {
        const double one = time_in_cache(plan, 1);
        nb_timings_add(&ratios, one / time_in_cache(plan, plan->threads));
    }
    return nb_timings_median(&ratios);
}

static nb_status time_beside_fill(const nb_plan *plan, nb_speed_measures *m, nb_error *error) {
    double *array = nb_must_allocate((size_t)nb_min(plan->n, LONGEST_ARRAY), sizeof *array);
    double seconds = 0;
    fill_with_constant(array, nb_min(plan->n, LONGEST_ARRAY), plan->threads);
    nb_status status = time_array(plan, array, false, &m->first_seconds, error);
    nb_timings method = {0};
    nb_timings fill = {0};
    while (status == NB_OK && nb_timings_want_more(&method, 2)) {
        time_array(plan, array, true, &seconds, error);
        nb_timings_add(&fill, seconds);
        status = time_array(plan, array, false, &seconds, error);
        nb_timings_add(&method, seconds);
    }
    free(array);
    if (status == NB_OK) {
        m->eval_seconds = nb_timings_median(&method);
        m->eval_spread_seconds = nb_timings_spread(&method);
        const double own = nb_plan_own_seconds(plan);
        if (own >= 0 || (plan->method->flags & NB_METHOD_SOLVES_IN_PLAN) != 0) {
            m->first_seconds = m->eval_seconds =
                own >= 0 ? own : m->setup_seconds + m->eval_seconds;
            m->eval_spread_seconds = NAN;
            m->setup_seconds = nb_own_setup_seconds(plan);
        }
        m->fill_seconds = nb_timings_median(&fill);
        m->first_over_fill = m->first_seconds / m->fill_seconds;
        m->eval_over_fill = m->eval_seconds / m->fill_seconds;
    }
    return status;
}

static nb_status open_plan(const trial *t, nb_plan **plan, nb_speed_measures *m, nb_error *error) {
    nb_session *session = t->grid->session;
    const nb_sweep *sweep = t->grid->sweep;
    const nb_task task = {
        .n = t->record->n, .level = t->record->k, .wanted = t->record->n, .in_double = true};
    /* Never released: the worker ends with its measurement. */
    nb_engine engine = {.whole = {.spec = t->spec}};
    double cost = 0;
    NB_TRY(
        nb_problem_open(session, t->record->symbol, sweep->precond, &engine.whole.problem, error));
    NB_TRY(nb_engine_cost(&engine, task, &cost, error));
    if (cost > (sweep->timeout > 0 ? sweep->timeout : 60)) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it would take about %s", nb_duration(cost).text);
    }
    const double start = nb_charged_clock(session);
    NB_TRY(nb_plan_open(&engine, task, plan, error));
    m->setup_seconds = nb_charged_clock(session) - start;
    return NB_OK;
}

static void note_peak_memory(nb_speed_measures *m) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    m->peak_megabytes = (double)usage.ru_maxrss * 1024 / 1e6;
}

static nb_status measure_array(const void *context, void *answer, nb_error *error) {
    nb_plan *plan = NULL;
    NB_TRY(open_plan(context, &plan, answer, error));
    note_peak_memory(answer);
    return time_beside_fill(plan, answer, error);
}

static nb_status measure_stream(const void *context, void *answer, nb_error *error) {
    nb_speed_measures *m = answer;
    nb_speed_measures unused;
    nb_plan *plan = NULL;
    NB_TRY(open_plan(context, &plan, &unused, error));
    time_in_cache(plan, plan->threads);
    m->thread_speedup = measure_speedup(plan);
    note_peak_memory(m);
    return NB_OK;
}

static void measure(const trial *t, const nb_verdict *obstacle, nb_speed_record *record) {
    const nb_speed_measures unknown = {NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    const nb_host *host = &t->grid->session->host;
    nb_verdict verdict = *obstacle;
    nb_error activity;
    nb_explain(&activity, "%.30s: %.30s, n = %" PRId64, record->symbol, record->method, record->n);
    host->progress(host, activity.message);
    record->measures = unknown;
    /* Each pass needs a cold process: one for the first evaluation, one for the peak memory. */
    nb_inquiry *const passes[] = {measure_array, measure_stream};
    const size_t pass_count = (t->spec->method->flags & NB_METHOD_SMOOTH) != 0 ? 2 : 1;
    for (size_t i = 0; i < pass_count && verdict.status == NB_ROW_OK; i++) {
        nb_ask_worker(passes[i], t, &record->measures, sizeof record->measures,
                      t->grid->sweep->timeout, &verdict.status, &verdict.reason);
    }
    record->status = verdict.status;
    record->reason = nb_must_copy(verdict.status == NB_ROW_OK ? "" : verdict.reason.message);
    record->measures = verdict.status == NB_ROW_OK ? record->measures : unknown;
}

static nb_status measure_grid(const nb_grid *grid, nb_verdict *verdicts, nb_speed_results *results,
                              nb_error *error) {
    NB_TRY(nb_survey_symbols(grid, verdicts, error));
    const nb_sweep *sweep = grid->sweep;
    const size_t per_symbol = grid->method_count * grid->size_count;
    nb_describe_run(grid, &results->run);
    results->count = sweep->symbol_count * per_symbol;
    results->records = nb_must_allocate(results->count, sizeof *results->records);
    for (size_t i = 0; i < results->count; i++) {
        const nb_grid_method *method = &grid->methods[i % per_symbol / grid->size_count];
        nb_session_advance(grid->session, (double)i / (double)results->count);
        const nb_verdict *symbol = &verdicts[i / per_symbol];
        nb_speed_record *record = &results->records[i];
        *record = (nb_speed_record){.symbol = nb_must_copy(sweep->symbols[i / per_symbol]),
                                    .method = nb_must_copy(method->spec.label),
                                    .n = grid->sizes[i % grid->size_count],
                                    .k = method->levels[method->level_count - 1]};
        measure(&(trial){grid, &method->spec, record},
                symbol->status != NB_ROW_OK ? symbol : &method->verdict, record);
    }
    return NB_OK;
}

nb_status nb_speed_run(nb_session *session, const nb_sweep *sweep, nb_speed_results *results,
                       nb_error *error) {
    *results = (nb_speed_results){0};
    nb_grid grid;
    nb_verdict *verdicts = nb_must_allocate(sweep->symbol_count, sizeof *verdicts);
    nb_status status = nb_grid_parse(session, sweep, &grid, error);
    if (status == NB_OK) {
        status = measure_grid(&grid, verdicts, results, error);
    }
    session->host.progress(&session->host, "");
    nb_grid_free(&grid);
    free(verdicts);
    return status;
}

void nb_speed_results_free(nb_speed_results *results) {
    for (size_t i = 0; i < results->count; i++) {
        free(results->records[i].symbol);
        free(results->records[i].method);
        free(results->records[i].reason);
    }
    free(results->records);
    nb_results_free(&results->run);
}
