/* A report: tables and figures in order, written as Markdown, LaTeX, pictures and one page. */
#ifndef NB_REPORT_DOCUMENT_H
#define NB_REPORT_DOCUMENT_H

#include "report/figure.h"
#include "report/folder.h"
#include "report/group.h"
#include "report/sheet.h"

typedef struct nb_part {
    bool is_figure;
    bool is_drawn;
    nb_sheet sheet;
    nb_figure figure;
    char *script, *data; /* of a figure that is no plot of series, and brings its own; or null */
} nb_part;

typedef struct nb_document {
    const char *title;
    nb_strings provenance;
    nb_part *parts;
    size_t count;
} nb_document;

/* These take over the sheet or the figure. A figure without series is dropped. */
void nb_document_add_sheet(nb_document *document, nb_sheet sheet);
void nb_document_add_figure(nb_document *document, nb_figure figure);
/* Takes over the gnuplot script and its data. */
void nb_document_add_drawing(nb_document *document, const char *name, const char *title,
                             char *script, char *data);
void nb_document_add_provenance(nb_document *document, const nb_results *run);
/* The tables and figures of each group in the runs. */
void nb_document_add_runs(nb_document *document, const nb_results *runs, size_t count);
void nb_document_free(nb_document *document);

void nb_write_sheets(FILE *stream, nb_markup markup, const nb_document *document);
/* Writes the document and frees it. The status is the folder's, so it covers earlier files too. */
nb_status nb_document_publish(nb_document *document, nb_folder *folder, const nb_host *host,
                              nb_error *error);
void nb_write_page(FILE *stream, const nb_document *document, const char *folder);

#endif
