#include "paper/paper.h"
#include "problem/tabulate.h"
#include "sweep/sweep.h"

#include <inttypes.h>
#include <math.h>

static const struct {
    const char *symbol;
    double window;
    const char *methods, *with_sl;
} tables[NB_PAPER_TABLES] = {
    {"kms:0.5", 1, "MNA,NAS", "MNA,NAS,SL"},
    {"fl:2", 0.5, "MNA,NAS", "MNA,NAS,SL"},
    {"fl:3", 0.5, "MNA,NAS", "MNA,NAS,SL"},
    {"fn:3,2", 0.25, "MNA:margin=1,NAS", "MNA:margin=1,NAS,SL"},
};

static nb_status run(nb_session *session, const nb_sweep *sweep, nb_results *results,
                     nb_error *error) {
    NB_TRY(nb_sweep_run(session, sweep, results, error));
    for (size_t i = 0; i < results->count; i++) {
        const nb_record *record = &results->records[i];
        if (record->status != NB_ROW_OK) {
            return NB_FAIL(error, NB_FAILED, "%s on %s at n = %" PRId64 ": %s", record->method,
                           record->symbol, record->n, record->reason);
        }
    }
    return NB_OK;
}

nb_status nb_paper_compute(nb_session *session, const char *command, nb_paper *paper,
                           nb_error *error) {
    *paper = (nb_paper){0};
    for (int i = 0; i < NB_SYMBOL_SAMPLES; i++) {
        paper->theta[i] = 2 * M_PI * i / (NB_SYMBOL_SAMPLES - 1);
    }
    NB_TRY(nb_tabulate_symbol(session, tables[0].symbol, 1, NB_SYMBOL_SAMPLES, paper->theta,
                              paper->kms, error));
    nb_sweep sweep = {
        .symbol_count = 1, .sizes = "256..4096", .keep_curves = true, .command = command};
    for (int t = 0; t < NB_PAPER_TABLES; t++) {
        sweep.symbols = &tables[t].symbol;
        sweep.methods = tables[t].methods;
        sweep.window = tables[t].window;
        NB_TRY(run(session, &sweep, &paper->tables[t], error));
        sweep.methods = tables[t].with_sl;
        sweep.window = 1;
        NB_TRY(run(session, &sweep, &paper->all_j[t], error));
    }
    sweep.symbols = &tables[2].symbol;
    sweep.methods = "NA,MNA";
    sweep.sizes = "4096";
    sweep.levels = "4";
    return run(session, &sweep, &paper->boundary, error);
}

void nb_paper_free(nb_paper *paper) {
    for (int t = 0; t < NB_PAPER_TABLES; t++) {
        nb_results_free(&paper->tables[t]);
        nb_results_free(&paper->all_j[t]);
    }
    nb_results_free(&paper->boundary);
}
