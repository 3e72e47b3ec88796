/* The tables of a group: sizes across, levels and methods down. */
#ifndef NB_REPORT_ERROR_SHEET_H
#define NB_REPORT_ERROR_SHEET_H

#include "report/group.h"
#include "report/sheet.h"

nb_sheet nb_error_sheet(const nb_group *group);
nb_sheet nb_time_sheet(const nb_group *group);
/* The error table of each group in the runs. */
void nb_write_error_sheets(FILE *stream, nb_markup markup, const nb_results *runs,
                           size_t run_count);

#endif
