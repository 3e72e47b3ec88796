#include "sweep/suite.h"

#include "base/array.h"
#include "base/must.h"
#include "sweep/isolate.h"

#include <math.h>
#include <stdlib.h>

#define STIFFNESS "block:16/3,-8/3,-8/3,14/3:0,-8/3,0,1/3"
#define MASS "block:8/15,1/15,1/15,4/15:0,1/15,0,-1/30"

/* Users compare tables by these names: add problems, and change none. */
static const nb_suite_problem problems[] = {
    {"Laplacian", "band:2,-1", "2000", "", ""},
    {"beam", "fl:2", "2000", "", ""},
    {"beam, both ends", "fl:2", "1e12", "", "1,n"},
    {"KMS", "kms:0.5", "2000", "", ""},
    {"depends on n", "fn:3,2", "2000", "", ""},
    {"linear elements", "fl:1", "2000", "band:2/3,1/6", ""},
    {"band that turns", "band:1,1,1", "2000", "", ""},
    {"complex band", "band:2,0.5+1i,-0.25i", "1000", "", ""},
    {"dimer chain", "block:0,1,1,0:0,1.2,0,0", "1000", "", ""},
    {"quadratic elements", STIFFNESS, "1023", MASS, ""},
    {"free ends", "matrix:free_ends.txt", "1000", "", "2..n"},
    {"ARMA(2,1)", "arma:ar=1,-0.8:ma=0.3", "1000", "", ""},
    {"fractional Laplacian", "frac:1.5", "1000", "", ""},
    {"fractional noise", "fgn:0.75", "1000", "", ""},
    {"jump inside", "expr:t+1+sign(t-1)", "1000", "", ""},
    {"noise", "lag:sin(k^3)", "2000", "", ""},
    {"Gaussian kernel", "lag:exp(-(k/20)^2)+1e-6*0^k", "2000", "", ""},
    {"Slepian, top 10", "lag:8/n*sinc(8*k/n)", "2000", "", "n-9..n"},
    {"Hermitian column", "lag:1/(1+i*k)", "1000", "", ""},
    {"dense pencil, top 5", "lag:1/(1+k)", "1000", "ar1:0.5", "n-4..n"},
};

/* Null if the method needs parameters. */
static char *with_method(nb_session *session, nb_sweep settings, const char *list,
                         const char *name) {
    nb_grid grid;
    nb_error ignored;
    settings = (nb_sweep){.methods = name, .sizes = "1", .timeout = settings.timeout};
    const nb_status status = nb_grid_parse(session, &settings, &grid, &ignored);
    nb_grid_free(&grid);
    return status == NB_OK ? nb_must_format("%s%s%s", list, *list != '\0' ? "," : "", name) : NULL;
}

static char *all_methods(nb_session *session, nb_sweep settings) {
    char *list = nb_must_copy("");
    for (const nb_loaded *loaded = session->registry->first; loaded != NULL;
         loaded = loaded->next) {
        char *longer = loaded->plugin.kind == NB_KIND_METHOD
                           ? with_method(session, settings, list, loaded->plugin.name)
                           : NULL;
        if (longer != NULL) {
            free(list);
            list = longer;
        }
    }
    return list;
}

static nb_suite_row row_of(const nb_suite_problem *problem, const nb_record *record) {
    const nb_measures *m = &record->measures;
    /* A method that covers only some indices has not solved the problem. */
    const bool is_partial = record->status == NB_ROW_OK && record->reason[0] != '\0';
    const bool has_result = record->status == NB_ROW_OK && !is_partial;
    return (nb_suite_row){.problem = *problem,
                          .n = record->n,
                          .method = nb_must_copy(record->method),
                          .k = record->k,
                          .status = is_partial ? NB_ROW_SKIPPED : record->status,
                          .reason = nb_must_copy(record->reason),
                          .digits =
                              has_result && !isnan(m->max_rel_error)
                                  ? fmax(0, -log10(fmax(m->max_rel_error, m->reference_rel_error)))
                                  : NAN,
                          .seconds = has_result ? m->setup_seconds + m->eval_seconds : NAN};
}

static void keep_rows(nb_suite_results *results, const nb_suite_problem *problem,
                      const nb_results *run) {
    results->method_count = 0;
    for (const nb_record *record = run->records; record < run->records + run->count; record++) {
        if (record + 1 == run->records + run->count ||
            strcmp(record->method, record[1].method) != 0) {
            results->rows =
                nb_must_resize(results->rows, results->count + 1, sizeof *results->rows);
            results->rows[results->count++] = row_of(problem, record);
            results->method_count++;
        }
    }
}

static nb_status run_problem(nb_session *session, nb_sweep sweep, const nb_suite_problem *problem,
                             nb_suite_results *results, nb_error *error) {
    const size_t prefix = strlen("matrix:");
    char *symbol = strncmp(problem->symbol, "matrix:", prefix) == 0
                       ? nb_must_format("matrix:%s/../../share/nasbench/examples/%s",
                                        nb_built_in_folder(), problem->symbol + prefix)
                       : nb_must_copy(problem->symbol);
    sweep.symbols = (const char *const *)&symbol;
    sweep.symbol_count = 1;
    sweep.sizes = problem->size;
    sweep.precond = problem->precond[0] != '\0' ? problem->precond : NULL;
    sweep.index = problem->index[0] != '\0' ? problem->index : NULL;
    nb_results run;
    const nb_status status = nb_sweep_run(session, &sweep, &run, error);
    if (status == NB_OK) {
        keep_rows(results, problem, &run);
    }
    if (status == NB_OK && problem == problems) {
        results->run = run;
    } else {
        nb_results_free(&run);
    }
    free(symbol);
    return status;
}

nb_status nb_suite_run(nb_session *session, nb_sweep settings, nb_suite_results *results,
                       nb_error *error) {
    *results = (nb_suite_results){0};
    char *methods =
        settings.methods != NULL ? nb_must_copy(settings.methods) : all_methods(session, settings);
    settings.methods = methods;
    nb_status status = NB_OK;
    for (size_t i = 0; status == NB_OK && i < NB_LENGTH(problems) && nb_interrupted() == 0; i++) {
        status = run_problem(session, settings, &problems[i], results, error);
    }
    free(methods);
    return status;
}

void nb_suite_results_free(nb_suite_results *results) {
    for (size_t i = 0; i < results->count; i++) {
        free(results->rows[i].method);
        free(results->rows[i].reason);
    }
    free(results->rows);
    nb_results_free(&results->run);
}
