#include "sweep/suite.h"

#include "base/array.h"
#include "base/must.h"
#include "base/text.h"
#include "sweep/isolate.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#define STIFFNESS "block:16/3,-8/3,-8/3,14/3:0,-8/3,0,1/3"
#define MASS "block:8/15,1/15,1/15,4/15:0,1/15,0,-1/30"

/* Users compare tables by these names: add problems, and change none. The indices of each include
 * the eigenvalue that is largest in size, which digits_of_largest needs. */
const nb_suite_problem nb_suite_problems[] = {
    {"Laplacian", "band:2,-1", "2000", "", "", "The second difference, with rows -1, 2, -1"},
    {"beam", "fl:2", "2000", "", "",
     "The fourth difference of a clamped beam, with rows 1, -4, 6, -4, 1 and tiny first "
     "eigenvalues"},
    {"beam, both ends", "fl:2", "1e12", "", "1,n",
     "The smallest and the largest eigenvalue of a huge beam"},
    {"KMS", "kms:0.5", "2000", "", "",
     "A dense matrix of the Kac-Murdock-Szego kind, whose entries halve from one diagonal to the "
     "next"},
    {"depends on n", "fn:3,2", "2000", "", "",
     "The beam plus terms of lower order, whose weights shrink as n grows"},
    {"linear elements", "fl:1", "2000", "band:2/3,1/6", "",
     "Stiffness against mass, for linear finite elements on a string"},
    {"band that turns", "band:1,1,1", "2000", "", "",
     "Five diagonals of ones; the symbol is not monotone, and changes sign"},
    {"complex band", "band:2,0.5+1i,-0.25i", "1000", "", "",
     "A Hermitian matrix of five diagonals, with complex entries"},
    {"dimer chain", "block:0,1,1,0:0,1.2,0,0", "1000", "", "",
     "A chain whose bonds are 1 and 1.2 in turn, with two eigenvalues in its gap"},
    {"quadratic elements", STIFFNESS, "1023", MASS, "",
     "Stiffness against mass, for quadratic finite elements, in blocks of two"},
    {"free ends", "matrix:free_ends.txt", "1000", "", "2..n",
     "The second difference with 1 at both ends of its diagonal, without its eigenvalue 0"},
    {"ARMA(2,1)", "arma:ar=1,-0.8:ma=0.3", "1000", "", "",
     "The covariance of a time series whose spectrum has a peak inside"},
    {"fractional Laplacian", "frac:1.5", "1000", "", "",
     "A dense difference of order 1.5, whose symbol is not smooth at 0"},
    {"fractional noise", "fgn:0.75", "1000", "", "",
     "The covariance of Gaussian noise with long memory, whose symbol is infinite at 0"},
    {"jump inside", "expr:t+1+sign(t-1)", "1000", "", "",
     "A dense matrix whose symbol rises, and jumps by 2 at the angle 1"},
    {"noise", "lag:sin(k^3)", "2000", "", "",
     "A first column that looks random and does not decay"},
    {"Gaussian kernel", "lag:exp(-(k/20)^2)+1e-6*0^k", "2000", "", "",
     "A smooth covariance with 1e-6 added to its diagonal, where most eigenvalues cluster"},
    {"Slepian, top 10", "lag:8/n*sinc(8*k/n)", "2000", "", "n-9..n",
     "The ten largest eigenvalues of the prolate matrix, which gives Slepian's tapers"},
    {"Hermitian column", "lag:1/(1+i*k)", "1000", "", "",
     "A dense complex matrix whose entries decay slowly"},
    {"dense pencil, top 5", "lag:1/(1+k)", "1000", "ar1:0.5", "n-4..n",
     "The five largest eigenvalues of one dense covariance against another"},
    {0},
};

enum {
    PROBLEM_COUNT = NB_LENGTH(nb_suite_problems) - 1
};

/* What follows the name in the list, or null if the list does not start with it. Case and
 * separators do not count, so that a name can be typed without quotes. */
static const char *after_name(const char *list, const char *name) {
    static const char separators[] = " ,-_";
    for (; *name != '\0'; name++, list++) {
        name += strspn(name, separators);
        list += strspn(list, separators);
        if (tolower((unsigned char)*name) != tolower((unsigned char)*list)) {
            return NULL;
        }
    }
    list += strspn(list, " ");
    return *list == ',' || *list == '\0' ? list : NULL;
}

static nb_status unknown_problem(const char *list, nb_error *error) {
    enum {
        LONGEST_SHOWN = 40
    };
    nb_guess guess = {.word = list, .length = strcspn(list, ",")};
    nb_error names = {""};
    for (size_t i = 0; i < PROBLEM_COUNT; i++) {
        nb_guess_try(&guess, nb_suite_problems[i].name);
        nb_append(&names, "%s %s", i > 0 ? ";" : "", nb_suite_problems[i].name);
    }
    nb_explain(error, "unknown problem '%.*s'", (int)nb_min((int64_t)guess.length, LONGEST_SHOWN),
               list);
    nb_append_guess(error, &guess, "");
    nb_append(error, "; the problems are:%s", names.message);
    return NB_BAD_INPUT;
}

/* Names may hold commas, so the longest one that fits is taken. */
static nb_status choose_problems(const char *list, bool chosen[PROBLEM_COUNT], nb_error *error) {
    list += strspn(list, " ,");
    do {
        const char *rest = list;
        size_t longest = 0;
        for (size_t i = 0; i < PROBLEM_COUNT; i++) {
            const char *after = after_name(list, nb_suite_problems[i].name);
            if (after != NULL && after > rest) {
                rest = after;
                longest = i;
            }
        }
        if (rest == list) {
            return unknown_problem(list, error);
        }
        chosen[longest] = true;
        list = rest + strspn(rest, " ,");
    } while (*list != '\0');
    return NB_OK;
}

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

static double digits_of(double error, double reference_error, double scale) {
    return isnan(error) ? NAN : fmax(0, -log10(fmax(error, reference_error) / scale));
}

static nb_suite_row row_of(const nb_suite_problem *problem, const nb_record *record) {
    const nb_measures *m = &record->measures;
    /* A method that covers only some indices has not solved the problem. */
    const bool is_partial = record->status == NB_ROW_OK && record->reason[0] != '\0';
    const bool has_result = record->status == NB_ROW_OK && !is_partial;
    return (nb_suite_row){
        .problem = nb_must_copy(problem->name),
        .symbol = nb_must_copy(problem->symbol),
        .precond = nb_must_copy(problem->precond),
        .index = nb_must_copy(problem->index),
        .n = record->n,
        .method = nb_must_copy(record->method),
        .k = record->k,
        .status = is_partial ? NB_ROW_SKIPPED : record->status,
        .reason = nb_must_copy(record->reason),
        .digits = has_result ? digits_of(m->max_rel_error, m->reference_rel_error, 1) : NAN,
        .digits_of_largest =
            has_result ? digits_of(m->max_abs_error, m->reference_error, m->largest_eigenvalue)
                       : NAN,
        .seconds = has_result ? m->setup_seconds + m->eval_seconds : NAN};
}

static void keep_rows(nb_suite_results *results, const nb_suite_problem *problem,
                      const nb_results *run) {
    for (const nb_record *record = run->records; record < run->records + run->count; record++) {
        if (record + 1 == run->records + run->count ||
            strcmp(record->method, record[1].method) != 0) {
            results->rows =
                nb_must_resize(results->rows, results->count + 1, sizeof *results->rows);
            results->rows[results->count++] = row_of(problem, record);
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
    if (status == NB_OK && results->run.count == 0) {
        results->run = run;
    } else {
        nb_results_free(&run);
    }
    free(symbol);
    return status;
}

nb_status nb_suite_run(nb_session *session, nb_sweep settings, const char *names,
                       nb_suite_results *results, nb_error *error) {
    *results = (nb_suite_results){0};
    bool chosen[PROBLEM_COUNT] = {false};
    if (names != NULL) {
        NB_TRY(choose_problems(names, chosen, error));
    }
    char *methods =
        settings.methods != NULL ? nb_must_copy(settings.methods) : all_methods(session, settings);
    settings.methods = methods;
    nb_status status = NB_OK;
    for (size_t i = 0; status == NB_OK && i < PROBLEM_COUNT && nb_interrupted() == 0; i++) {
        if (names == NULL || chosen[i]) {
            status = run_problem(session, settings, &nb_suite_problems[i], results, error);
        }
    }
    free(methods);
    return status;
}

void nb_suite_results_free(nb_suite_results *results) {
    for (size_t i = 0; i < results->count; i++) {
        free(results->rows[i].problem);
        free(results->rows[i].symbol);
        free(results->rows[i].precond);
        free(results->rows[i].index);
        free(results->rows[i].method);
        free(results->rows[i].reason);
    }
    free(results->rows);
    nb_results_free(&results->run);
}
