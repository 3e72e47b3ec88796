#ifndef NB_REPORT_SUITE_REPORT_H
#define NB_REPORT_SUITE_REPORT_H

#include "report/document.h"
#include "sweep/suite.h"

/* The picture, the ranking and the tables of one or more suites, merged. If they cannot be merged,
 * nothing is added. */
nb_status nb_document_add_suites(nb_document *document, const nb_suite_results *suites,
                                 size_t count, const nb_host *host, nb_error *error);

#endif
