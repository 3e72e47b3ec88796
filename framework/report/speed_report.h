#ifndef NB_REPORT_SPEED_REPORT_H
#define NB_REPORT_SPEED_REPORT_H

#include "report/document.h"
#include "sweep/speed.h"

void nb_write_speed_csv(FILE *stream, const nb_speed_results *results);
void nb_write_speed_json(FILE *stream, const nb_speed_results *results);
nb_sheet nb_speed_sheet(const nb_speed_results *results);
/* The table, and time against n for each symbol. */
void nb_document_add_speed(nb_document *document, const nb_speed_results *results);

#endif
