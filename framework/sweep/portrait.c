#include "sweep/portrait.h"

#include "base/array.h"
#include "base/must.h"
#include "common/block_symbol.h"
#include "evaluate/engine.h"
#include "reference/search.h"
#include "sweep/isolate.h"

#include <gsl/gsl_sort.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(nb_portrait) + 2 * sizeof(nb_error) < NB_MAX_MESSAGE,
               "a worker must be able to send it");

typedef struct sitter {
    const nb_grid *grid;
    const char *symbol;
} sitter;

static nb_real angle_at(int cell) {
    return NB_PI * (cell + 0.5) / NB_PORTRAIT_ANGLES;
}

static nb_status sample_bands(const nb_problem *problem, nb_portrait *portrait, nb_error *error) {
    const nb_chain *chain = NULL;
    NB_TRY(nb_view_chain(problem, portrait->n, &chain, error));
    const int period = chain->period;
    portrait->curves = nb_has_real_entries(problem) ? period : 2 * period;
    portrait->turns = true;
    if (chain->nodes < 2 || portrait->curves > NB_PORTRAIT_CURVES) {
        return NB_NOT_APPLICABLE;
    }
    for (int i = 0; i < NB_PORTRAIT_ANGLES; i++) {
        for (int first = 0; first < portrait->curves; first += period) {
            nb_real values[NB_PORTRAIT_CURVES];
            block_symbol_eigenvalues(chain, first == 0 ? angle_at(i) : -angle_at(i), values);
            for (int band = 0; band < period; band++) {
                portrait->values[first + band][i] = (double)(chain->unit * values[band]);
            }
        }
    }
    return NB_OK;
}

static nb_status sample_curve(nb_host_problem *problem, nb_portrait *portrait, nb_error *error) {
    nb_shape shape;
    NB_TRY(nb_problem_shape(problem, portrait->n, &shape, error));
    portrait->falls = shape.trend == NB_FALLS;
    portrait->turns = shape.trend == NB_TURNS;
    portrait->curves = 1;
    for (int i = 0; i < NB_PORTRAIT_ANGLES; i++) {
        portrait->values[0][i] = (double)nb_problem_value(problem, portrait->n, angle_at(i));
    }
    return NB_OK;
}

static nb_status sample_symbol(nb_host_problem *problem, nb_portrait *portrait, nb_error *error) {
    const nb_problem *visible = &problem->as_given.visible;
    NB_TRY(nb_is_real_toeplitz(visible) ? sample_curve(problem, portrait, error)
                                        : sample_bands(visible, portrait, error));
    const size_t curves = (size_t)portrait->curves;
    double *all = memcpy(nb_must_allocate(1, sizeof portrait->values), portrait->values,
                         sizeof portrait->values);
    gsl_sort(all, 1, curves * NB_PORTRAIT_ANGLES);
    for (size_t i = 0; i < NB_PORTRAIT_ANGLES; i++) {
        portrait->sorted[i] = all[i * curves + curves / 2];
    }
    free(all);
    return NB_OK;
}

/* In a worker, which ends with it and so releases nothing. */
static nb_status paint(const void *context, void *answer, nb_error *error) {
    const sitter *s = context;
    nb_portrait *portrait = answer;
    const int64_t n = portrait->n;
    const int64_t count = nb_min(n, NB_PORTRAIT_POINTS);
    nb_engine engine = {.whole = {.spec = &s->grid->reference}};
    NB_TRY(nb_problem_open(s->grid->session, s->symbol, s->grid->sweep->precond,
                           &engine.whole.problem, error));
    NB_TRY(sample_symbol(engine.whole.problem, portrait, error));
    const nb_task task = {.n = n, .level = engine.whole.spec->levels, .wanted = count};
    double seconds = 0;
    NB_TRY(nb_engine_cost(&engine, task, &seconds, error));
    nb_plan *plan = NULL;
    NB_TRY(seconds < 60 ? nb_plan_open(&engine, task, &plan, error) : NB_NOT_APPLICABLE);
    for (int64_t i = 0; i < count; i++) {
        const int64_t j = 1 + (n - 1) * i / nb_max(1, count - 1);
        nb_real lambda = 0;
        NB_TRY(nb_plan_fill(plan, (nb_range){j, j}, &lambda, error));
        portrait->indices[portrait->count] = j;
        portrait->eigenvalues[portrait->count++] = (double)lambda;
    }
    return NB_OK;
}

void nb_add_portrait(const nb_grid *grid, const char *symbol, nb_results *results) {
    nb_portrait *portrait = nb_must_allocate(1, sizeof *portrait);
    nb_error ignored;
    portrait->n = grid->sizes[0];
    if (nb_ask_worker(paint, &(sitter){grid, symbol}, portrait, sizeof *portrait,
                      grid->sweep->timeout, NULL, &ignored) != NB_OK) {
        free(portrait);
        return;
    }
    portrait->symbol = nb_must_copy(symbol);
    portrait->next = results->portraits;
    results->portraits = portrait;
}
