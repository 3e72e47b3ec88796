#include "report/stored.h"

#include "base/must.h"
#include "base/text.h"

#include <nasbench/encoding.h>

#include <stdlib.h>
#include <string.h>

#define FORMAT_NAME "nasbench-results"

/* Users' scripts read these names: add to them, never change them. */
static const nb_field record_fields[] = {
    NB_FIELD(nb_record, symbol, TEXT),
    NB_FIELD(nb_record, method, TEXT),
    NB_FIELD(nb_record, n, COUNT),
    NB_FIELD(nb_record, k, SMALL),
    NB_FIELD(nb_record, status, STATUS),
    NB_MEASURE(nb_record, max_abs_error, NUMBER),
    NB_MEASURE(nb_record, j_max, COUNT),
    NB_MEASURE(nb_record, normalized_error, NUMBER),
    NB_MEASURE(nb_record, max_rel_error, NUMBER),
    NB_MEASURE(nb_record, order, NUMBER),
    NB_MEASURE(nb_record, setup_seconds, NUMBER),
    NB_MEASURE(nb_record, eval_seconds, NUMBER),
    NB_MEASURE(nb_record, eval_spread_seconds, NUMBER),
    NB_MEASURE(nb_record, repeats, COUNT),
    NB_MEASURE(nb_record, reference_error, NUMBER),
    NB_MEASURE(nb_record, reference_rel_error, NUMBER),
    NB_FIELD(nb_record, reason, TEXT),
    NB_FIELD(nb_record, parameters, TEXT),
    {0},
};

static const nb_field setting_fields[] = {
    NB_FIELD(nb_results, precond, TEXT),
    NB_FIELD(nb_results, reference, TEXT),
    NB_FIELD(nb_results, precision, TEXT),
    NB_FIELD(nb_results, window, NUMBER),
    NB_FIELD(nb_results, index, TEXT),
    NB_FIELD(nb_results, timeout, NUMBER),
    {0},
};

static const nb_field run_fields[] = {
    NB_FIELD(nb_results, nasbench_version, TEXT),
    NB_FIELD(nb_results, command, TEXT),
    NB_FIELD(nb_results, cpu, TEXT),
    NB_FIELD(nb_results, kernel, TEXT),
    NB_FIELD(nb_results, threads, SMALL),
    {0},
};

static const nb_field version_fields[] = {
    NB_FIELD(nb_version, name, TEXT),
    NB_FIELD(nb_version, version, TEXT),
    {0},
};

static nb_rows rows_of(const nb_results *results) {
    return (nb_rows){record_fields,     results->records, results->count,
                     sizeof(nb_record), setting_fields,   results};
}

void nb_write_results_csv(FILE *stream, const nb_results *results) {
    const nb_rows rows = rows_of(results);
    nb_write_csv(stream, &rows);
}

static json_t *json_of_versions(const nb_versions *versions) {
    return nb_json_of_rows(&(nb_rows){.fields = version_fields,
                                      .items = versions->items,
                                      .count = versions->count,
                                      .stride = sizeof(nb_version)});
}

void nb_write_records_json(FILE *stream, const char *format, const nb_results *results,
                           const nb_rows *rows) {
    json_t *document = json_pack("{sssi}", "format", format, "format_version", NB_RESULTS_FORMAT);
    json_object_update_new(document, nb_json_of_item(run_fields, results));
    json_object_set_new(document, "settings", nb_json_of_item(setting_fields, results));
    json_object_set_new(document, "plugins", json_of_versions(&results->plugins));
    json_object_set_new(document, "libraries", json_of_versions(&results->libraries));
    json_object_set_new(document, "records", nb_json_of_rows(rows));
    nb_write_json(stream, document);
}

void nb_write_results_json(FILE *stream, const nb_results *results) {
    const nb_rows rows = rows_of(results);
    nb_write_records_json(stream, FORMAT_NAME, results, &rows);
}

static nb_status read_versions(const json_t *array, nb_versions *versions, nb_error *error) {
    versions->items = nb_must_allocate(json_array_size(array), sizeof(nb_version));
    while (versions->count < json_array_size(array)) {
        const size_t i = versions->count++;
        NB_TRY(nb_read_item(version_fields, json_array_get(array, i), &versions->items[i], error));
    }
    return NB_OK;
}

static nb_status read_record(const json_t *object, nb_record *record, nb_error *error) {
    NB_TRY(nb_read_item(record_fields, object, record, error));
    if (record->n < 1 || !*record->symbol || !*record->method) {
        return NB_FAIL(error, NB_BAD_INPUT, "it lacks \"symbol\", \"method\" or \"n\"");
    }
    if (record->status == NB_ROW_OK && !(record->measures.max_abs_error >= 0)) {
        return NB_FAIL(error, NB_BAD_INPUT, "it is ok but has no valid \"max_abs_error\"");
    }
    return NB_OK;
}

nb_status nb_blame_record(nb_error *error, nb_status status, size_t position) {
    nb_phrase place;
    snprintf(place.text, sizeof place.text, "record %zu", position + 1);
    return nb_blame(error, status, place.text);
}

static nb_status read_records(const json_t *array, nb_results *results, nb_error *error) {
    results->records = nb_must_allocate(json_array_size(array), sizeof(nb_record));
    while (results->count < json_array_size(array)) {
        const size_t i = results->count++;
        NB_TRY(nb_blame_record(
            error, read_record(json_array_get(array, i), &results->records[i], error), i));
    }
    return NB_OK;
}

static nb_status read_header(const json_t *document, const char *wanted, nb_results *results,
                             nb_error *error) {
    const char *format = json_string_value(json_object_get(document, "format"));
    const json_int_t version = json_integer_value(json_object_get(document, "format_version"));
    if (format == NULL || strcmp(format, wanted) != 0 || version < 1) {
        return NB_FAIL(error, NB_NOT_APPLICABLE,
                       "it is not the results.json of a nasbench run, nor a suite.json");
    }
    if (version > NB_RESULTS_FORMAT) {
        return NB_FAIL(
            error, NB_BAD_INPUT,
            "it has format version %lld, and this nasbench reads up to %d; upgrade nasbench",
            version, NB_RESULTS_FORMAT);
    }
    NB_TRY(nb_read_item(run_fields, document, results, error));
    NB_TRY(nb_read_item(setting_fields, json_object_get(document, "settings"), results, error));
    NB_TRY(read_versions(json_object_get(document, "plugins"), &results->plugins, error));
    NB_TRY(read_versions(json_object_get(document, "libraries"), &results->libraries, error));
    return json_array_size(json_object_get(document, "records")) > 0
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT, "it has no \"records\"");
}

nb_status nb_parse_records_json(const char *text, size_t length, const char *format,
                                nb_results *results, json_t **records, nb_error *error) {
    *results = (nb_results){0};
    *records = NULL;
    char *utf8 = NULL;
    nb_status status = nb_decode_text(text, length, &utf8, error);
    if (status == NB_OK) {
        json_error_t cause;
        json_t *document = json_loads(utf8, 0, &cause);
        status = document != NULL ? read_header(document, format, results, error)
                                  : NB_FAIL(error, NB_BAD_INPUT, "line %d is not JSON: %s",
                                            cause.line, cause.text);
        *records = json_incref(json_object_get(document, "records"));
        json_decref(document);
    }
    free(utf8);
    return status;
}

nb_status nb_parse_results(const char *text, size_t length, nb_results *results, nb_error *error) {
    json_t *records = NULL;
    nb_status status = nb_parse_records_json(text, length, FORMAT_NAME, results, &records, error);
    if (status == NB_OK) {
        status = read_records(records, results, error);
    }
    json_decref(records);
    return status == NB_NOT_APPLICABLE ? NB_BAD_INPUT : status;
}
