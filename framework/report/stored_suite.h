/* The suite as CSV and JSON. The format is in docs/command-line.md. */
#ifndef NB_REPORT_STORED_SUITE_H
#define NB_REPORT_STORED_SUITE_H

#include "sweep/suite.h"

void nb_write_suite_csv(FILE *stream, const nb_suite_results *results);
void nb_write_suite_json(FILE *stream, const nb_suite_results *results);
/* NB_NOT_APPLICABLE for JSON that is no suite. The caller frees the results, whatever the outcome.
 */
nb_status nb_parse_suite(const char *text, size_t length, nb_suite_results *results,
                         nb_error *error);

#endif
