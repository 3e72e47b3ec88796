/* The paper's experiments, as sweeps, and their comparison with the print. */
#ifndef NB_PAPER_PAPER_H
#define NB_PAPER_PAPER_H

#include "report/document.h"

enum {
    NB_PAPER_TABLES = 4,
    NB_PAPER_LEVELS = 4,
    NB_PAPER_METHODS = 2, /* MNA, NAS */
    NB_PAPER_SIZES = 5,   /* 256..4096 */
    NB_SYMBOL_SAMPLES = 401
};

extern const double nb_printed[NB_PAPER_TABLES][NB_PAPER_LEVELS][NB_PAPER_METHODS][NB_PAPER_SIZES];

typedef struct nb_paper {
    nb_results tables[NB_PAPER_TABLES]; /* over the range of j that the print covers */
    nb_results all_j[NB_PAPER_TABLES];  /* with SL too, and with curves */
    nb_results boundary;                /* NA against MNA */
    double theta[NB_SYMBOL_SAMPLES];
    double kms[NB_SYMBOL_SAMPLES][3];
} nb_paper;

/* Fails unless every row is ok. The caller frees the paper, whatever the outcome. */
nb_status nb_paper_compute(nb_session *session, const char *command, nb_paper *paper,
                           nb_error *error);
void nb_paper_free(nb_paper *paper);

void nb_write_comparison(FILE *stream, const nb_paper *paper);
/* The number of cells with each verdict, and the cells that differ from the print. */
nb_sheet nb_comparison_sheet(const nb_paper *paper);
void nb_document_add_paper(nb_document *document, const nb_paper *paper);

#endif
