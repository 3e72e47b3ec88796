#include "report/stored_suite.h"

#include "base/must.h"
#include "report/stored.h"

#define FORMAT_NAME "nasbench-suite"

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
    nb_write_records_json(stream, FORMAT_NAME, &results->run, &rows);
}

static nb_status read_row(const json_t *object, nb_suite_row *row, nb_error *error) {
    NB_TRY(nb_read_item(fields, object, row, error));
    if (row->n < 1 || !*row->problem || !*row->method) {
        return NB_FAIL(error, NB_BAD_INPUT, "it lacks \"problem\", \"method\" or \"n\"");
    }
    if (row->status == NB_ROW_OK && !(row->seconds >= 0)) {
        return NB_FAIL(error, NB_BAD_INPUT, "it is ok but has no valid \"seconds\"");
    }
    if (row->digits < 0 || row->digits_of_largest < 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "its digits are negative");
    }
    return NB_OK;
}

nb_status nb_parse_suite(const char *text, size_t length, nb_suite_results *results,
                         nb_error *error) {
    *results = (nb_suite_results){0};
    json_t *records = NULL;
    nb_status status =
        nb_parse_records_json(text, length, FORMAT_NAME, &results->run, &records, error);
    if (status == NB_OK) {
        results->rows = nb_must_allocate(json_array_size(records), sizeof *results->rows);
    }
    while (status == NB_OK && results->count < json_array_size(records)) {
        const size_t i = results->count++;
        status = nb_blame_record(error,
                                 read_row(json_array_get(records, i), &results->rows[i], error), i);
    }
    json_decref(records);
    return status;
}
