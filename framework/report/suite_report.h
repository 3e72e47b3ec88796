#ifndef NB_REPORT_SUITE_REPORT_H
#define NB_REPORT_SUITE_REPORT_H

#include "report/sheet.h"
#include "sweep/suite.h"

nb_sheet nb_suite_sheet(const nb_suite_results *results);
void nb_write_suite_csv(FILE *stream, const nb_suite_results *results);
void nb_write_suite_json(FILE *stream, const nb_suite_results *results);

#endif
