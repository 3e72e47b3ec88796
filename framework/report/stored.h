/* Results as CSV and JSON. The format is in docs/command-line.md. */
#ifndef NB_REPORT_STORED_H
#define NB_REPORT_STORED_H

#include "report/fields.h"
#include "sweep/results.h"

/* Raise it only with a migration in nb_parse_results and a stored file in the tests. */
#define NB_RESULTS_FORMAT 1

void nb_write_results_csv(FILE *stream, const nb_results *results);
void nb_write_results_json(FILE *stream, const nb_results *results);
/* A document of the given format name, with these rows in place of the run's own records. */
void nb_write_records_json(FILE *stream, const char *format, const nb_results *results,
                           const nb_rows *rows);
/* Reads what such a document says of its run, and gives its list of records, which is not empty.
 * NB_NOT_APPLICABLE for another format. The caller frees both, whatever the outcome. */
nb_status nb_parse_records_json(const char *text, size_t length, const char *format,
                                nb_results *results, json_t **records, nb_error *error);
/* Names the record, counted from 0, in an error. */
nb_status nb_blame_record(nb_error *error, nb_status status, size_t position);
/* The caller frees the results, whatever the outcome. */
nb_status nb_parse_results(const char *text, size_t length, nb_results *results, nb_error *error);

#endif
