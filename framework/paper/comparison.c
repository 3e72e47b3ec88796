#include "base/array.h"
#include "base/must.h"
#include "paper/paper.h"
#include "report/fields.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    CELLS = NB_PAPER_TABLES * NB_PAPER_LEVELS * NB_PAPER_METHODS * NB_PAPER_SIZES
};

typedef enum verdict {
    MATCH,
    CLOSE,
    MISPRINT,
    LOWER,
    HIGHER,
    VERDICTS
} verdict;

static const char *const verdict_names[] = {"match", "close", "misprint", "lower", "higher"};

typedef struct cell {
    int table, k;
    const char *symbol, *method;
    int64_t n;
    double printed, computed, computed_all_j;
    verdict verdict;
    const char *agreement;
} cell;

static verdict judge(double printed, double computed) {
    const double ratio = computed / printed;
    if (fabs(ratio - 1) <= 2e-2) {
        return fabs(ratio - 1) <= 2e-4 ? MATCH : CLOSE;
    }
    /* The same digits with another exponent. */
    if (fabs(ratio / pow(10, round(log10(ratio))) - 1) <= 2e-4) {
        return MISPRINT;
    }
    return ratio < 1 ? LOWER : HIGHER;
}

static cell cell_at(const nb_paper *paper, int position) {
    const int size = position % NB_PAPER_SIZES;
    const int method = position / NB_PAPER_SIZES % NB_PAPER_METHODS;
    const int level = position / (NB_PAPER_SIZES * NB_PAPER_METHODS) % NB_PAPER_LEVELS;
    const int table = position / (CELLS / NB_PAPER_TABLES);
    const int row = (method * NB_PAPER_SIZES + size) * NB_PAPER_LEVELS + level;
    const nb_record *record = &paper->tables[table].records[row];
    cell c = {.table = table + 1,
              .symbol = record->symbol,
              .method = method == 0 ? "MNA" : "NAS",
              .k = record->k,
              .n = record->n,
              .printed = nb_printed[table][level][method][size],
              .computed = record->measures.max_abs_error,
              .computed_all_j = paper->all_j[table].records[row].measures.max_abs_error};
    c.verdict = judge(c.printed, c.computed);
    c.agreement = verdict_names[c.verdict];
    return c;
}

void nb_write_comparison(FILE *stream, const nb_paper *paper) {
    static const nb_field fields[] = {
        NB_FIELD(cell, table, SMALL),     NB_FIELD(cell, symbol, TEXT),
        NB_FIELD(cell, method, TEXT),     NB_FIELD(cell, k, SMALL),
        NB_FIELD(cell, n, COUNT),         NB_FIELD(cell, printed, NUMBER),
        NB_FIELD(cell, computed, NUMBER), NB_FIELD(cell, computed_all_j, NUMBER),
        NB_FIELD(cell, agreement, TEXT),  {0},
    };
    cell cells[CELLS];
    for (int i = 0; i < CELLS; i++) {
        cells[i] = cell_at(paper, i);
    }
    nb_write_csv(
        stream,
        &(nb_rows){.fields = fields, .items = cells, .count = CELLS, .stride = sizeof(cell)});
}

nb_sheet nb_comparison_sheet(const nb_paper *paper) {
    static const char *const header[] = {"table", "method",  "verdict", "k",
                                         "n",     "printed", "computed"};
    nb_sheet sheet = {.title = nb_must_copy("Against the print"),
                      .caption = nb_must_copy("The cells that are more than 2% from the print."),
                      .columns = NB_LENGTH(header),
                      .label_columns = 3};
    for (size_t i = 0; i < NB_LENGTH(header); i++) {
        NB_CELL(&sheet, "%s", header[i]);
    }
    int counts[VERDICTS] = {0};
    for (int i = 0; i < CELLS; i++) {
        const cell c = cell_at(paper, i);
        counts[c.verdict]++;
        if (c.verdict > CLOSE) {
            NB_CELL(&sheet, "%d", c.table);
            NB_CELL(&sheet, "%s", c.method);
            NB_CELL(&sheet, "%s", c.agreement);
            NB_CELL(&sheet, "%d", c.k);
            NB_CELL(&sheet, "%" PRId64, c.n);
            nb_sheet_number(&sheet, 'e', 4, c.printed);
            nb_sheet_number(&sheet, 'e', 4, c.computed);
        }
    }
    NB_NOTE(
        &sheet,
        "Of %d cells: %d match to 0.02%%, %d are close (2%%), %d are misprints, %d are lower and "
        "%d higher.",
        CELLS, counts[MATCH], counts[CLOSE], counts[MISPRINT], counts[LOWER], counts[HIGHER]);
    return sheet;
}
