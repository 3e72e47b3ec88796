#include "sweep/worker.h"

#include "base/text.h"
#include "sweep/isolate.h"
#include "sweep/own_setup.h"
#include "sweep/timing.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* Seconds that repeating a short measurement may take. */
static const double repeat_budget = 0.25;

typedef struct worker {
    const nb_assignment *assignment;
    nb_session *session;
    /* On separate problems, so that the reference builds no table for the method. */
    nb_engine engine, reference;
    double shared_setup; /* what earlier rows did once for all */
    int64_t n;           /* of the indices and the truth */
    nb_ranges indices;
    double seconds[2]; /* that the method and the reference should take for this row */
    nb_truth truth;
    nb_status truth_status;
    nb_error truth_error;
    nb_report report;
} worker;

static void announce(worker *w, nb_stage stage) {
    const nb_record *row = &w->assignment->rows[w->report.row];
    w->report.stage = stage;
    nb_send(&w->report, stage == NB_STAGE_DONE ? sizeof w->report : offsetof(nb_report, verdict));
    if (stage != NB_STAGE_DONE) {
        nb_error activity;
        nb_explain(&activity, "%.16s: %.16s, n = %" PRId64, row->symbol,
                   stage == NB_STAGE_REFERENCE ? w->reference.whole.spec->label : row->method,
                   row->n);
        nb_session_announce(w->session, activity.message, w->seconds[stage == NB_STAGE_REFERENCE]);
    }
}

static nb_status prepare(worker *w, nb_task task, nb_error *error) {
    NB_TRY(nb_engine_cost(&w->engine, task, &w->seconds[0], error));
    /* The cost of another method includes what is prepared only once. */
    w->seconds[0] *= w->engine.whole.spec->method->prepare == NULL;
    if (!w->engine.whole.is_prepared) {
        const double start = nb_charged_clock(w->session);
        NB_TRY(nb_engine_prepare(&w->engine, task.n, error));
        w->shared_setup = nb_charged_clock(w->session) - start;
    }
    return NB_OK;
}

static nb_status load_truth(worker *w, nb_error *error) {
    if (w->truth.indices == NULL) {
        const bool in_double = w->assignment->grid->sweep->in_double;
        w->seconds[1] = 0;
        announce(w, NB_STAGE_REFERENCE);
        if (nb_engine_cost(&w->reference,
                           nb_reference_task(w->reference.whole.spec, w->n, &w->indices, in_double),
                           &w->seconds[1], error) == NB_OK) {
            announce(w, NB_STAGE_REFERENCE);
        }
        w->truth_status =
            nb_truth_open(&w->reference, w->n, &w->indices, in_double, &w->truth, &w->truth_error);
    }
    *error = w->truth_error;
    return nb_blame(error, w->truth_status, "the reference");
}

static nb_status time_planning(worker *w, nb_task task, nb_plan **plan, nb_timings *timings,
                               nb_error *error) {
    nb_status status = NB_OK;
    do {
        nb_plan_close(*plan);
        const double start = nb_charged_clock(w->session);
        status = nb_plan_open(&w->engine, task, plan, error);
        nb_timings_add(timings, nb_charged_clock(w->session) - start);
        announce(w, NB_STAGE_MEASURING);
    } while (status == NB_OK && timings->count < 5 &&
             nb_timings_want_more(timings, repeat_budget / 2));
    return status;
}

/* What the first pass takes beyond the later ones, for fits and tables, counts as set-up. */
static nb_status time_evaluation(worker *w, const nb_plan *plan, nb_timings *planning,
                                 nb_error *error) {
    nb_measures *measures = &w->report.outcome.measures;
    const long long tables_before = w->session->table_nanoseconds;
    double first = 0;
    nb_status status =
        nb_truth_pass(&w->truth, w->session, plan, &w->report.outcome, &first, error);
    const double tables = 1e-9 * (double)(w->session->table_nanoseconds - tables_before);
    nb_timings timings = {0};
    while (status == NB_OK && first - tables < 4 * repeat_budget &&
           nb_timings_want_more(&timings, repeat_budget)) {
        double seconds = 0;
        announce(w, NB_STAGE_MEASURING);
        status = nb_truth_pass(&w->truth, w->session, plan, NULL, &seconds, error);
        nb_timings_add(&timings, seconds);
    }
    if (timings.count == 0) {
        nb_timings_add(&timings, fmax(0, first - tables));
    }
    measures->eval_seconds = nb_timings_median(&timings);
    measures->eval_spread_seconds = nb_timings_spread(&timings);
    measures->repeats = (int64_t)timings.count;
    measures->setup_seconds = w->shared_setup + fmax(0, first - measures->eval_seconds);
    if ((plan->method->flags & NB_METHOD_SOLVES_IN_PLAN) != 0) {
        measures->eval_seconds += nb_timings_median(planning);
        measures->eval_spread_seconds += nb_timings_spread(planning);
        measures->repeats = (int64_t)planning->count;
    } else {
        measures->setup_seconds += nb_timings_median(planning);
    }
    w->shared_setup += w->engine.whole.problem->as_given.visible.depends_on_n ? 0 : tables;
    const double own = nb_plan_own_seconds(plan);
    if (own >= 0) {
        measures->setup_seconds = w->shared_setup + nb_own_setup_seconds(plan);
        measures->eval_seconds = own;
        measures->eval_spread_seconds = NAN;
        measures->repeats = 1;
    }
    return status;
}

static nb_status measure(worker *w, const nb_record *row, nb_error *error) {
    const nb_grid *grid = w->assignment->grid;
    if (row->n != w->n) {
        nb_truth_close(&w->truth);
        w->n = row->n;
    }
    free(w->indices.items);
    NB_TRY(nb_grid_indices(grid, row->n, &w->indices, error));
    const nb_task task = {.n = row->n,
                          .level = row->k,
                          .wanted = nb_ranges_total(&w->indices),
                          .indices = &w->indices,
                          .in_double = grid->sweep->in_double};
    announce(w, w->engine.whole.is_prepared ? NB_STAGE_MEASURING : NB_STAGE_PREPARING);
    NB_TRY(prepare(w, task, error));
    NB_TRY(load_truth(w, error));
    announce(w, NB_STAGE_MEASURING);
    nb_plan *plan = NULL;
    nb_timings planning = {0};
    nb_status status = time_planning(w, task, &plan, &planning, error);
    if (status == NB_OK) {
        status = time_evaluation(w, plan, &planning, error);
    }
    if (status == NB_OK) {
        *error = nb_plan_coverage(plan);
    }
    nb_plan_close(plan);
    return status;
}

void nb_work_on(const nb_assignment *assignment) {
    const nb_grid *grid = assignment->grid;
    worker w = {.assignment = assignment,
                .session = grid->session,
                .engine = {.whole = {.spec = &assignment->method->spec}},
                .reference = {.whole = {.spec = &grid->reference}}};
    const char *precond = grid->sweep->precond;
    nb_error cause;
    nb_status opened =
        nb_problem_open(w.session, assignment->symbol, precond, &w.engine.whole.problem, &cause);
    if (opened == NB_OK) {
        opened = nb_problem_open(w.session, assignment->symbol, precond, &w.reference.whole.problem,
                                 &cause);
    }
    for (size_t i = 0; i < assignment->row_count; i++) {
        if (nb_is_settled(&assignment->rows[i])) {
            continue;
        }
        nb_verdict *verdict = &w.report.verdict;
        w.report.row = i;
        verdict->reason = opened == NB_OK ? (nb_error){""} : cause;
        const nb_status status =
            opened == NB_OK ? measure(&w, &assignment->rows[i], &verdict->reason) : opened;
        verdict->status = nb_require_silence(&verdict->reason) == NB_OK ? nb_row_status_of(status)
                                                                        : NB_ROW_FAILED;
        announce(&w, NB_STAGE_DONE);
    }
}
