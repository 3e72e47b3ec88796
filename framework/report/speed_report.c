#include "report/speed_report.h"

#include "base/array.h"
#include "base/must.h"
#include "base/text.h"
#include "report/stored.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const nb_field fields[] = {
    NB_FIELD(nb_speed_record, symbol, TEXT),
    NB_FIELD(nb_speed_record, method, TEXT),
    NB_FIELD(nb_speed_record, n, COUNT),
    NB_FIELD(nb_speed_record, k, SMALL),
    NB_FIELD(nb_speed_record, status, STATUS),
    NB_MEASURE(nb_speed_record, setup_seconds, NUMBER),
    NB_MEASURE(nb_speed_record, first_seconds, NUMBER),
    NB_MEASURE(nb_speed_record, eval_seconds, NUMBER),
    NB_MEASURE(nb_speed_record, eval_spread_seconds, NUMBER),
    NB_MEASURE(nb_speed_record, fill_seconds, NUMBER),
    NB_MEASURE(nb_speed_record, first_over_fill, NUMBER),
    NB_MEASURE(nb_speed_record, eval_over_fill, NUMBER),
    NB_MEASURE(nb_speed_record, thread_speedup, NUMBER),
    NB_MEASURE(nb_speed_record, peak_megabytes, NUMBER),
    NB_FIELD(nb_speed_record, reason, TEXT),
    {0},
};

static nb_rows rows_of(const nb_speed_results *results) {
    return (nb_rows){.fields = fields,
                     .items = results->records,
                     .count = results->count,
                     .stride = sizeof(nb_speed_record)};
}

void nb_write_speed_csv(FILE *stream, const nb_speed_results *results) {
    const nb_rows rows = rows_of(results);
    nb_write_csv(stream, &rows);
}

void nb_write_speed_json(FILE *stream, const nb_speed_results *results) {
    const nb_rows rows = rows_of(results);
    nb_write_records_json(stream, "nasbench-speed", &results->run, &rows);
}

static void add_row(nb_sheet *sheet, const nb_speed_record *record, bool starts_symbol) {
    const nb_speed_measures *m = &record->measures;
    nb_strings_add(&sheet->cells, nb_tidy_text(starts_symbol ? record->symbol : "", 20));
    nb_strings_add(&sheet->cells, nb_tidy_text(record->method, 20));
    NB_CELL(sheet, "%" PRId64, record->n);
    if (record->status == NB_ROW_OK) {
        nb_sheet_time(sheet, m->setup_seconds);
    } else {
        const char *status = nb_row_status_name(record->status);
        NB_CELL(sheet, "%s", status);
        NB_NOTE(sheet, "%s %s at n = %" PRId64 ": %s", record->method, status, record->n,
                record->reason);
    }
    nb_sheet_time(sheet, m->first_seconds);
    nb_sheet_time(sheet, m->eval_seconds);
    nb_sheet_time(sheet, m->fill_seconds);
    nb_sheet_number(sheet, 'f', m->eval_over_fill < 100 ? 2 : 0, m->eval_over_fill);
    if (record->status == NB_ROW_OK && isnan(m->thread_speedup)) {
        NB_CELL(sheet, "-");
        NB_NOTE(sheet, "A speed-up is measured only with two or more threads, n from 3.3 million, "
                       "and a matrix-less method.");
    } else {
        nb_sheet_number(sheet, 'f', 2, m->thread_speedup);
    }
    nb_sheet_number(sheet, 'f', 0, m->peak_megabytes);
}

nb_sheet nb_speed_sheet(const nb_speed_results *results) {
    static const char *const header[] = {"symbol", "method", "n",          "set-up",   "first",
                                         "again",  "fill",   "again/fill", "speed-up", "peak MB"};
    const nb_results *run = &results->run;
    nb_sheet sheet = {.title = nb_must_copy("Time for all n eigenvalues, in double precision"),
                      .caption =
                          nb_must_format("%s, %d thread%s, %s kernel.", run->cpu, run->threads,
                                         run->threads == 1 ? "" : "s", run->kernel),
                      .columns = NB_LENGTH(header),
                      .label_columns = 3,
                      .grouped = true};
    for (size_t i = 0; i < NB_LENGTH(header); i++) {
        NB_CELL(&sheet, "%s", header[i]);
    }
    for (size_t i = 0; i < results->count; i++) {
        const nb_speed_record *record = &results->records[i];
        add_row(&sheet, record, i == 0 || strcmp(record[-1].symbol, record->symbol) != 0);
    }
    NB_NOTE(&sheet,
            "first, again: the first evaluation into the array, and the median of later ones.");
    NB_NOTE(&sheet, "fill: storing a constant in the same array. An eigensolver runs only once.");
    NB_NOTE(&sheet, "speed-up: all threads over one, in cache. peak MB: without the array.");
    return sheet;
}

static nb_figure time_figure(const nb_speed_record *records, size_t count, const char *precond) {
    char *name = nb_problem_name(records->symbol, precond);
    char *part = nb_file_name_part(name);
    nb_figure figure = {.name = nb_must_format("%s-time-against-n", part),
                        .title = nb_must_format("%s: time for all n eigenvalues", name),
                        .x_label = "n",
                        .y_label = "seconds, set-up and first evaluation",
                        .x_axis = NB_AXIS_LOG,
                        .y_axis = NB_AXIS_LOG};
    free(name);
    free(part);
    const nb_speed_record *previous = NULL;
    const char **methods = nb_must_allocate(count, sizeof *methods);
    int64_t largest = 0;
    for (const nb_speed_record *record = records; record < records + count; record++) {
        if (record->status != NB_ROW_OK) {
            continue;
        }
        if (previous == NULL) {
            nb_figure_add(&figure, nb_must_copy("plain fill"), (nb_style){"#555555", 3, 0, 1});
        }
        if (previous == NULL || strcmp(previous->method, record->method) != 0) {
            methods[figure.count - 1] = record->method;
            nb_figure_add(&figure, nb_tidy_text(record->method, 28),
                          nb_method_style(methods, figure.count));
        }
        const nb_speed_measures *m = &record->measures;
        nb_series_add(&figure.series[figure.count - 1], (double)record->n,
                      m->setup_seconds + m->first_seconds);
        if (record->n > largest) {
            nb_series_add(&figure.series[0], (double)record->n, m->fill_seconds);
            largest = record->n;
        }
        previous = record;
    }
    free(methods);
    return figure;
}

void nb_document_add_speed(nb_document *document, const nb_speed_results *results) {
    nb_document_add_provenance(document, &results->run);
    nb_document_add_sheet(document, nb_speed_sheet(results));
    for (size_t first = 0, end = 0; first < results->count; first = end) {
        while (end < results->count &&
               strcmp(results->records[end].symbol, results->records[first].symbol) == 0) {
            end++;
        }
        nb_document_add_figure(
            document, time_figure(results->records + first, end - first, results->run.precond));
    }
}
