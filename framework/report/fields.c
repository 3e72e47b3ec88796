#include "report/fields.h"

#include "base/must.h"
#include "report/escape.h"
#include "sweep/results.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static int64_t integer_at(const nb_field *field, const void *member) {
    return field->kind == NB_FIELD_COUNT ? *(const int64_t *)member : *(const int *)member;
}

static const char *text_at(const nb_field *field, const void *member) {
    return field->kind == NB_FIELD_TEXT ? *(const char *const *)member
                                        : nb_row_status_name(*(const nb_row_status *)member);
}

/* A null item writes the names. */
static void write_cells(FILE *stream, const nb_field *fields, const void *item, bool first) {
    for (const nb_field *field = fields; field != NULL && field->name != NULL; field++) {
        fputs(first && field == fields ? "" : ",", stream);
        if (item == NULL) {
            fputs(field->name, stream);
            continue;
        }
        const void *member = (const char *)item + field->offset;
        if (field->kind == NB_FIELD_TEXT || field->kind == NB_FIELD_STATUS) {
            nb_write_escaped(stream, NB_CSV, text_at(field, member));
        } else if (field->kind == NB_FIELD_NUMBER && isfinite(*(const double *)member)) {
            fprintf(stream, "%.10g", *(const double *)member);
        } else if (field->kind != NB_FIELD_NUMBER && integer_at(field, member) != 0) {
            fprintf(stream, "%" PRId64, integer_at(field, member));
        }
    }
}

void nb_write_csv(FILE *stream, const nb_rows *rows) {
    for (size_t line = 0; line <= rows->count; line++) {
        const void *item = line == 0 ? NULL : (const char *)rows->items + (line - 1) * rows->stride;
        write_cells(stream, rows->fields, item, true);
        write_cells(stream, rows->common_fields, line == 0 ? NULL : rows->common, false);
        fputc('\n', stream);
    }
}

json_t *nb_json_text(const char *text) {
    char *tidy = nb_tidy_text(text, SIZE_MAX);
    json_t *value = json_string(tidy);
    free(tidy);
    return value;
}

json_t *nb_json_of_item(const nb_field *fields, const void *item) {
    json_t *object = json_object();
    for (const nb_field *field = fields; field->name != NULL; field++) {
        const void *member = (const char *)item + field->offset;
        json_t *value = json_null();
        if (field->kind == NB_FIELD_TEXT || field->kind == NB_FIELD_STATUS) {
            value = nb_json_text(text_at(field, member));
        } else if (field->kind == NB_FIELD_NUMBER && isfinite(*(const double *)member)) {
            value = json_real(*(const double *)member);
        } else if (field->kind != NB_FIELD_NUMBER && integer_at(field, member) != 0) {
            value = json_integer(integer_at(field, member));
        }
        json_object_set_new(object, field->name, value);
    }
    return object;
}

json_t *nb_json_of_rows(const nb_rows *rows) {
    json_t *array = json_array();
    for (size_t i = 0; i < rows->count; i++) {
        json_array_append_new(
            array, nb_json_of_item(rows->fields, (const char *)rows->items + i * rows->stride));
    }
    return array;
}

void nb_write_json(FILE *stream, json_t *document) {
    json_dumpf(document, stream, JSON_INDENT(1));
    fputc('\n', stream);
    json_decref(document);
}

static bool read_status(const json_t *value, nb_row_status *status) {
    for (*status = NB_ROW_OK; json_is_string(value) && *status <= NB_ROW_TIMEOUT; ++*status) {
        if (strcmp(json_string_value(value), nb_row_status_name(*status)) == 0) {
            return true;
        }
    }
    return false;
}

static bool read_member(const nb_field *field, const json_t *value, void *member) {
    const bool missing = value == NULL || json_is_null(value);
    const json_int_t integer = json_integer_value(value);
    switch (field->kind) {
    case NB_FIELD_TEXT:
        *(char **)member = nb_must_copy(json_is_string(value) ? json_string_value(value) : "");
        return missing || json_is_string(value);
    case NB_FIELD_NUMBER:
        *(double *)member = missing ? NAN : json_number_value(value);
        return missing || json_is_number(value);
    case NB_FIELD_COUNT:
        *(int64_t *)member = integer;
        return missing || (json_is_integer(value) && integer >= 0);
    case NB_FIELD_SMALL:
        *(int *)member = (int)integer;
        return missing || (json_is_integer(value) && integer >= 0 && integer <= INT_MAX);
    default:
        return read_status(value, member);
    }
}

nb_status nb_read_item(const nb_field *fields, const json_t *object, void *item, nb_error *error) {
    for (const nb_field *field = fields; field->name != NULL; field++) {
        if (!read_member(field, json_object_get(object, field->name),
                         (char *)item + field->offset)) {
            return NB_FAIL(error, NB_BAD_INPUT, "\"%s\" has no valid value", field->name);
        }
    }
    return NB_OK;
}
