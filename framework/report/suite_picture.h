/* The suite at a glance: a tile for each method and problem, with its digits and its time. */
#ifndef NB_REPORT_SUITE_PICTURE_H
#define NB_REPORT_SUITE_PICTURE_H

#include "report/document.h"
#include "report/standing.h"

void nb_document_add_suite_picture(nb_document *document, const nb_standing *standing);

#endif
