#ifndef NB_REPORT_GNUPLOT_H
#define NB_REPORT_GNUPLOT_H

#include <nasbench/plugin.h>

/* Runs NAME.gp in the folder, which makes NAME.svg, .png and .pdf, each whole or not at all. On
 * failure, older pictures of that name are removed, since they no longer match the data.
 * NB_NOT_APPLICABLE if gnuplot is not installed. */
nb_status nb_run_gnuplot(const char *folder, const char *name, nb_error *error);

#endif
