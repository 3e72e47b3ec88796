/* The paper's tables and figures, in its order. */
#include "base/must.h"
#include "paper/paper.h"
#include "report/error_figures.h"
#include "report/error_sheet.h"

#include <math.h>
#include <stdlib.h>

/* With n1 = 4, so that single nodes can be told apart. */
static nb_figure grid_figure(void) {
    enum {
        COARSE_CELLS = 5,
        GRIDS = 5
    };
    nb_figure figure = {.name = nb_must_copy("nested-grids"),
                        .title = nb_must_copy("The nested grids, for n1 = 4 and alpha = 5"),
                        .x_label = "θ",
                        .y_label = "grid k",
                        .x_axis = NB_AXIS_ANGLE,
                        .y_axis = NB_AXIS_COUNT};
    nb_figure_add(&figure, nb_must_copy("solved for"), (nb_style){"#0072B2", 0, 7, 0.7});
    nb_figure_add(&figure, nb_must_copy("extrapolated"), (nb_style){"#E69F00", 0, 5, 1.3});
    for (int k = 0; k < GRIDS; k++) {
        const int cells = COARSE_CELLS << k;
        for (int j = 1; j < cells; j++) {
            nb_series_add(&figure.series[j % (1 << k) == 0], M_PI * j / cells, k + 1);
        }
    }
    return figure;
}

static nb_figure symbol_figure(const nb_paper *paper) {
    static const char *const labels[] = {"f", "df/dθ", "d²f/dθ²"};
    static const nb_style styles[] = {
        {"#000000", 1, 0, 2}, {"#CC79A7", 2, 0, 2}, {"#332288", 4, 0, 2}};
    nb_figure figure = {.name = nb_must_copy("kms-0-5-symbol"),
                        .title = nb_must_copy("kms:0.5 and its first two derivatives"),
                        .x_label = "θ",
                        .y_label = "",
                        .x_axis = NB_AXIS_FULL_ANGLE};
    for (int order = 0; order < 3; order++) {
        nb_series *series = nb_figure_add(&figure, nb_must_copy(labels[order]), styles[order]);
        for (int i = 0; i < NB_SYMBOL_SAMPLES; i++) {
            nb_series_add(series, paper->theta[i], paper->kms[i][order]);
        }
    }
    return figure;
}

static void add_table(nb_document *document, const nb_results *results, int number) {
    size_t count = 0;
    nb_group *group = nb_group_records(results, 1, &count);
    nb_sheet sheet = nb_error_sheet(group);
    char *title = nb_must_format("%s (the paper's Table %d)", sheet.title, number);
    free(sheet.title);
    sheet.title = title;
    nb_document_add_sheet(document, sheet);
    nb_groups_free(group, count);
}

static void add_errors(nb_document *document, const nb_results *results, int first_level,
                       const char *name) {
    size_t count = 0;
    nb_group *group = nb_group_records(results, 1, &count);
    for (int k = first_level; k <= NB_PAPER_LEVELS; k++) {
        nb_figure figure = nb_angle_figure(group, k);
        if (name != NULL) {
            free(figure.name);
            figure.name = nb_must_copy(name);
        }
        nb_document_add_figure(document, figure);
    }
    nb_groups_free(group, count);
}

void nb_document_add_paper(nb_document *document, const nb_paper *paper) {
    nb_document_add_provenance(document, &paper->tables[0]);
    nb_document_add_figure(document, grid_figure());
    nb_document_add_figure(document, symbol_figure(paper));
    for (int t = 0; t < NB_PAPER_TABLES; t++) {
        add_table(document, &paper->tables[t], t + 1);
        add_errors(document, &paper->all_j[t], 2, NULL);
        if (t == 2) {
            add_errors(document, &paper->boundary, NB_PAPER_LEVELS, "fl-3-na-against-mna");
        }
    }
    nb_document_add_sheet(document, nb_comparison_sheet(paper));
}
