#include "cross.h"

#include <cblas.h>
#include <math.h>

nb_status cross_start(cross *c, pool *scratch, nb_error *error) {
    c->row = pool_doubles(scratch, c->row_count + c->sample_count, 1);
    NB_TRY(pool_status(scratch, error));
    c->column = c->row + c->row_count;
    for (int i = 0; i < c->row_count + c->sample_count; i++) {
        c->row[i] = 1;
    }
    c->residual = c->row_count > 0 && c->sample_count > 0;
    return NB_OK;
}

static int place_of_largest(const double *values, int count) {
    return (int)cblas_idamax(count, values, 1);
}

cross_term cross_step(cross *c, double *function) {
    const int64_t pole = c->samples[place_of_largest(c->column, c->sample_count)].column;
    for (int i = 0; i < c->row_count; i++) {
        function[i] = c->row[i] / form_gap(c->f, c->rows[i], pole);
    }
    cross_term term = {.pivot = place_of_largest(function, c->row_count)};
    const int64_t zero = c->rows[term.pivot];
    const double at_pivot = function[term.pivot];
    const double of_row = c->row[term.pivot];
    for (int i = 0; i < c->row_count; i++) {
        c->row[i] = function[i] * form_gap(c->f, c->rows[i], zero);
        function[i] /= at_pivot;
    }
    const double largest = fabs(c->row[place_of_largest(c->row, c->row_count)]);
    cblas_dscal(c->row_count, largest > 0 ? 1 / largest : 0, c->row, 1);
    for (int k = 0; k < c->sample_count; k++) {
        const sample *at = &c->samples[k];
        const double factor = c->column[k] / form_gap(c->f, at->column, zero);
        const double square = factor * of_row * factor * of_row;
        const double apart = at->around.ratio - c->ratio;
        term.norms[0] += square * at->around.weight;
        term.norms[1] += square * (at->around.rest + at->around.weight * apart * apart);
        c->column[k] = factor * form_gap(c->f, at->column, pole) * largest;
    }
    c->residual = fabs(c->column[place_of_largest(c->column, c->sample_count)]);
    term.norms[0] = sqrt(term.norms[0]);
    term.norms[1] = sqrt(term.norms[1]);
    return term;
}
