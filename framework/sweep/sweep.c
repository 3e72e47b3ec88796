/* Lays out the rows, hands them to workers, and settles those that a worker takes down with it. */
#include "sweep/sweep.h"

#include "base/must.h"
#include "base/text.h"
#include "sweep/isolate.h"
#include "sweep/portrait.h"
#include "sweep/provenance.h"
#include "sweep/survey.h"
#include "sweep/worker.h"

#include <math.h>
#include <stdlib.h>

typedef struct supervisor {
    nb_assignment assignment;
    size_t row;
    nb_stage stage;
} supervisor;

static void settle(nb_record *row, const nb_verdict *verdict) {
    if (!nb_is_settled(row)) {
        row->status = verdict->status;
        row->reason = nb_must_copy(verdict->reason.message);
    }
}

static void work(void *context) {
    nb_work_on(&((const supervisor *)context)->assignment);
}

static void receive(void *context, const void *message, size_t size) {
    supervisor *s = context;
    const nb_report *report = message;
    if (report->row >= s->assignment.row_count) {
        return;
    }
    s->row = report->row;
    s->stage = report->stage;
    nb_record *row = &s->assignment.rows[s->row];
    if (report->stage != NB_STAGE_DONE || size != sizeof *report) {
        return;
    }
    settle(row, &report->verdict);
    const nb_grid *grid = s->assignment.grid;
    nb_session_advance(grid->session, (double)(s->assignment.rows_before + s->row + 1) /
                                          (double)nb_grid_row_count(grid));
    if (row->status != NB_ROW_OK) {
        return;
    }
    row->measures = report->outcome.measures;
    if (grid->sweep->keep_curves && row->n == grid->sizes[grid->size_count - 1]) {
        row->curve_length = report->outcome.curve_length;
        row->curve = nb_must_allocate(1, sizeof report->outcome.curve);
        memcpy(row->curve, report->outcome.curve, sizeof report->outcome.curve);
    }
}

/* What is lost with a worker: in preparing, the method's rows; in the reference, all rows of that
 * size, up to `symbol_end`; else one row. */
static void settle_loss(const supervisor *s, nb_verdict *verdict, nb_record *symbol_end) {
    nb_record *lost = &s->assignment.rows[s->row];
    if (s->stage == NB_STAGE_REFERENCE && nb_interrupted() == 0) {
        nb_blame(&verdict->reason, NB_FAILED, "the reference");
        for (nb_record *row = lost; row < symbol_end; row++) {
            if (row->n == lost->n) {
                settle(row, verdict);
            }
        }
    } else if (s->stage == NB_STAGE_MEASURING) {
        settle(lost, verdict);
    } else {
        for (size_t i = 0; i < s->assignment.row_count; i++) {
            settle(&s->assignment.rows[i], verdict);
        }
    }
}

static void supervise(nb_assignment assignment, nb_record *symbol_end) {
    for (size_t i = 0; i < assignment.row_count; i++) {
        while (!nb_is_settled(&assignment.rows[i])) {
            supervisor s = {assignment, i, NB_STAGE_PREPARING};
            nb_verdict verdict;
            verdict.status =
                nb_isolate(&(nb_isolated){work, receive, &s, assignment.grid->sweep->timeout},
                           &verdict.reason);
            if (verdict.status != NB_ROW_OK) {
                settle_loss(&s, &verdict, symbol_end);
            }
        }
    }
}

static void observe_orders(const nb_assignment *assignment) {
    const size_t levels = assignment->method->level_count;
    for (size_t i = levels; i < assignment->row_count; i++) {
        const nb_record *before = &assignment->rows[i - levels];
        nb_record *row = &assignment->rows[i];
        const double order = log(before->measures.max_abs_error / row->measures.max_abs_error) /
                             log(((double)row->n + 1) / ((double)before->n + 1));
        const bool trusted =
            !nb_is_below_reference(&row->measures) && !nb_is_below_reference(&before->measures);
        row->measures.order = trusted && isfinite(order) ? order : NAN;
    }
}

static void lay_out(const nb_assignment *assignment) {
    const nb_grid_method *method = assignment->method;
    char *parameters = nb_method_spec_describe(&method->spec);
    for (size_t i = 0; i < assignment->row_count; i++) {
        assignment->rows[i] =
            (nb_record){.symbol = nb_must_copy(assignment->symbol),
                        .method = nb_must_copy(method->spec.label),
                        .parameters = nb_must_copy(parameters != NULL ? parameters : ""),
                        .n = assignment->grid->sizes[i / method->level_count],
                        .k = method->levels[i % method->level_count],
                        .measures = nb_unknown_measures()};
    }
    free(parameters);
}

static void run_symbol(const nb_grid *grid, const char *symbol, const nb_verdict *verdict,
                       nb_results *results) {
    nb_assignment *assignments = nb_must_allocate(grid->method_count, sizeof *assignments);
    for (size_t m = 0; m < grid->method_count; m++) {
        const nb_grid_method *method = &grid->methods[m];
        assignments[m] = (nb_assignment){grid,
                                         symbol,
                                         method,
                                         results->records + results->count,
                                         method->level_count * grid->size_count,
                                         results->count};
        lay_out(&assignments[m]);
        results->count += assignments[m].row_count;
        const nb_verdict *obstacle = verdict->status != NB_ROW_OK ? verdict : &method->verdict;
        for (size_t i = 0; obstacle->status != NB_ROW_OK && i < assignments[m].row_count; i++) {
            settle(&assignments[m].rows[i], obstacle);
        }
    }
    for (size_t m = 0; m < grid->method_count; m++) {
        supervise(assignments[m], results->records + results->count);
        observe_orders(&assignments[m]);
    }
    free(assignments);
}

static nb_status run_grid(nb_grid *grid, nb_verdict *verdicts, nb_results *results,
                          nb_error *error) {
    NB_TRY(nb_grid_add_reference(grid, error));
    NB_TRY(nb_survey_symbols(grid, verdicts, error));
    NB_TRY(nb_survey_cost(grid, verdicts, error));
    nb_session_advance(grid->session, 0);
    nb_describe_run(grid, results);
    results->records = nb_must_allocate(nb_grid_row_count(grid), sizeof(nb_record));
    for (size_t i = 0; i < grid->sweep->symbol_count; i++) {
        run_symbol(grid, grid->sweep->symbols[i], &verdicts[i], results);
        if (grid->sweep->keep_portraits && verdicts[i].status == NB_ROW_OK) {
            nb_add_portrait(grid, grid->sweep->symbols[i], results);
        }
    }
    return NB_OK;
}

nb_status nb_sweep_run(nb_session *session, const nb_sweep *sweep, nb_results *results,
                       nb_error *error) {
    *results = (nb_results){0};
    nb_grid grid;
    nb_verdict *verdicts = nb_must_allocate(sweep->symbol_count, sizeof *verdicts);
    nb_status status = nb_grid_parse(session, sweep, &grid, error);
    if (status == NB_OK) {
        status = run_grid(&grid, verdicts, results, error);
    }
    session->host.progress(&session->host, "");
    nb_grid_free(&grid);
    free(verdicts);
    return status;
}
