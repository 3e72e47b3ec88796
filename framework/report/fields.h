/* Describes the members of a struct once, for CSV and for JSON in both directions. */
#ifndef NB_REPORT_FIELDS_H
#define NB_REPORT_FIELDS_H

#include <nasbench/plugin.h>

#include <jansson.h>

typedef enum nb_field_kind {
    NB_FIELD_TEXT,   /* char * */
    NB_FIELD_NUMBER, /* double; NaN is empty or null */
    NB_FIELD_COUNT,  /* int64_t; 0 is empty or null */
    NB_FIELD_SMALL,  /* int, likewise */
    NB_FIELD_STATUS  /* nb_row_status */
} nb_field_kind;

/* A list of these ends with a null name. */
typedef struct nb_field {
    const char *name;
    nb_field_kind kind;
    size_t offset;
} nb_field;

#define NB_FIELD(type, member, kind)                                                               \
    { #member, NB_FIELD_##kind, offsetof(type, member) }
#define NB_MEASURE(type, member, kind)                                                             \
    { #member, NB_FIELD_##kind, offsetof(type, measures.member) }

typedef struct nb_rows {
    const nb_field *fields;
    const void *items;
    size_t count, stride;
    /* Further CSV columns that are the same in every row; or null. */
    const nb_field *common_fields;
    const void *common;
} nb_rows;

void nb_write_csv(FILE *stream, const nb_rows *rows);
json_t *nb_json_text(const char *text);
json_t *nb_json_of_item(const nb_field *fields, const void *item);
json_t *nb_json_of_rows(const nb_rows *rows);
/* Takes over the reference. */
void nb_write_json(FILE *stream, json_t *document);
/* A member that is missing reads as unknown, so older files open. Texts are allocated even on
 * failure. */
nb_status nb_read_item(const nb_field *fields, const json_t *object, void *item, nb_error *error);

#endif
