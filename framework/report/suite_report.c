#include "report/suite_report.h"

#include "base/must.h"
#include "base/text.h"
#include "report/stored.h"

#include <math.h>
#include <string.h>

/* Users' scripts read these names: add to them, never change them. */
static const nb_field fields[] = {
    NB_FIELD(nb_suite_row, problem, TEXT),
    NB_FIELD(nb_suite_row, symbol, TEXT),
    NB_FIELD(nb_suite_row, precond, TEXT),
    NB_FIELD(nb_suite_row, n, COUNT),
    NB_FIELD(nb_suite_row, index, TEXT),
    NB_FIELD(nb_suite_row, method, TEXT),
    NB_FIELD(nb_suite_row, k, SMALL),
    NB_FIELD(nb_suite_row, status, STATUS),
    NB_FIELD(nb_suite_row, digits, NUMBER),
    NB_FIELD(nb_suite_row, seconds, NUMBER),
    NB_FIELD(nb_suite_row, reason, TEXT),
    NB_FIELD(nb_suite_row, digits_of_largest, NUMBER),
    {0},
};

static nb_rows rows_of(const nb_suite_results *results) {
    return (nb_rows){fields, results->rows, results->count, sizeof(nb_suite_row), NULL, NULL};
}

void nb_write_suite_csv(FILE *stream, const nb_suite_results *results) {
    const nb_rows rows = rows_of(results);
    nb_write_csv(stream, &rows);
}

void nb_write_suite_json(FILE *stream, const nb_suite_results *results) {
    const nb_rows rows = rows_of(results);
    nb_write_records_json(stream, "nasbench-suite", &results->run, &rows);
}

static void add_cell(nb_sheet *sheet, const nb_suite_row *row) {
    if (row->status != NB_ROW_OK) {
        NB_CELL(sheet, "%s",
                row->status == NB_ROW_SKIPPED ? "does not apply" : nb_row_status_name(row->status));
        if (row->status != NB_ROW_SKIPPED) {
            NB_NOTE(sheet, "%s, %s: %s", row->problem, row->method, row->reason);
        }
        return;
    }
    NB_CELL(sheet, "%.1f in %s", floor(10 * row->digits) / 10, nb_duration(row->seconds).text);
}

nb_sheet nb_suite_sheet(const nb_suite_results *results) {
    size_t methods = 1;
    while (methods < results->count &&
           strcmp(results->rows[methods].problem, results->rows->problem) == 0) {
        methods++;
    }
    nb_sheet sheet = {.title = nb_must_copy("The standard suite"),
                      .caption = nb_must_format("Correct digits in the worst eigenvalue, and time "
                                                "with set-up. Reference: %s. Precision: %s.",
                                                results->run.reference, results->run.precision),
                      .columns = 2 + methods,
                      .label_columns = 2};
    NB_CELL(&sheet, "problem");
    NB_CELL(&sheet, "n");
    for (const nb_suite_row *row = results->rows; row < results->rows + methods; row++) {
        if (row->k > 0) {
            NB_CELL(&sheet, "%s, k = %d", row->method, row->k);
        } else {
            NB_CELL(&sheet, "%s", row->method);
        }
    }
    for (size_t i = 0; i < results->count; i++) {
        if (i % methods == 0) {
            NB_CELL(&sheet, "%s", results->rows[i].problem);
            NB_CELL(&sheet, "%g", (double)results->rows[i].n);
        }
        add_cell(&sheet, &results->rows[i]);
    }
    return sheet;
}
