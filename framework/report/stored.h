/* Results as CSV and JSON. The format is in docs/command-line.md. */
#ifndef NB_REPORT_STORED_H
#define NB_REPORT_STORED_H

#include "report/fields.h"
#include "sweep/results.h"

/* Raise it only with a migration in nb_parse_results and a stored file in the tests. */
#define NB_RESULTS_FORMAT 1

void nb_write_results_csv(FILE *stream, const nb_results *results);
void nb_write_results_json(FILE *stream, const nb_results *results);
/* All but the records, for a document of the given format name. */
json_t *nb_json_of_run(const char *format, const nb_results *results);
/* The caller frees the results, whatever the outcome. */
nb_status nb_parse_results(const char *text, size_t length, nb_results *results, nb_error *error);

#endif
