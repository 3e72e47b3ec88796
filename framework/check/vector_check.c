/* A method's own eigenvectors, against the entries. */
#include "check/check.h"
#include "problem/visit.h"
#include "vectors/supply.h"

#include <nasbench/extensions.h>

#include <complex.h>
#include <math.h>

enum {
    ORDER = 60,
    COUNT = 5
};

typedef struct product {
    double complex x[COUNT][ORDER], y[COUNT][ORDER];
    double largest;
} product;

static void add_column(void *context, int64_t column, const nb_complex *entries) {
    product *p = context;
    for (int64_t row = column; row < ORDER; row++) {
        const double complex entry =
            (double)entries[row - column].re + (double)entries[row - column].im * I;
        p->largest = fmax(p->largest, cabs(entry));
        for (int k = 0; k < COUNT; k++) {
            p->y[k][row] += entry * p->x[k][column];
            p->y[k][column] += row > column ? conj(entry) * p->x[k][row] : 0;
        }
    }
}

static double complex dot(const double complex *x, const double complex *y) {
    double complex sum = 0;
    for (int i = 0; i < ORDER; i++) {
        sum += conj(x[i]) * y[i];
    }
    return sum;
}

/* An angle leaves at most itself, times the width of the spectrum, as a residual. */
static nb_status judge(const product *p, double stated, nb_error *error) {
    for (int k = 0; k < COUNT; k++) {
        const double complex value = dot(p->x[k], p->y[k]);
        for (int i = 0; i < ORDER; i++) {
            if (cabs(p->y[k][i] - value * p->x[k][i]) > (stated + 1e-14) * 2 * ORDER * p->largest) {
                return NB_FAIL(error, NB_FAILED,
                               "a residual is above what its stated error allows");
            }
        }
        for (int i = 0; i <= k; i++) {
            if (cabs(dot(p->x[i], p->x[k]) - (i == k)) > 1e-12) {
                return NB_FAIL(error, NB_FAILED, "they are not orthonormal");
            }
        }
    }
    return NB_OK;
}

static nb_status check_on(const nb_candidate *candidate, const char *symbol, nb_error *error) {
    nb_range ends[] = {{1, 3}, {ORDER - 1, ORDER}};
    const nb_question question = {.method = candidate->spec,
                                  .n = ORDER,
                                  .goal = {.in_double = true},
                                  .indices = &(nb_ranges){ends, 2, 2}};
    nb_host_problem *problem = NULL;
    nb_answer answer;
    nb_vector_outcome outcome;
    double vectors[2 * COUNT * ORDER];
    NB_TRY(nb_problem_open(candidate->session, symbol, NULL, &problem, error));
    NB_TRY(nb_answer_open(problem, &question, &answer, error));
    if (!nb_copy_extension(&answer.chosen->spec.method->plugin, NB_VECTORS, &(nb_vectors){0},
                           sizeof(nb_vectors))) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it offers none");
    }
    NB_TRY(nb_supply_vectors(&answer, &question, true, vectors, &outcome, error));
    product p = {.largest = 0};
    const int64_t halves = nb_doubles_in_entry(problem);
    for (int at = 0; at < COUNT * ORDER; at++) {
        p.x[at / ORDER][at % ORDER] =
            vectors[halves * at] + (halves > 1 ? vectors[halves * at + 1] : 0) * I;
    }
    NB_TRY(nb_view_columns(&problem->as_given.visible, NB_MATRIX_F, ORDER, ORDER, add_column, &p,
                           error));
    return judge(&p, outcome.error, error);
}

nb_status nb_check_vectors(const nb_candidate *candidate, nb_error *error) {
    nb_status outcome = NB_NOT_APPLICABLE;
    nb_error first_reason = {""};
    for (size_t i = 0; i < candidate->symbol_count; i++) {
        const nb_status status = check_on(candidate, candidate->symbols[i], error);
        if (status != NB_NOT_APPLICABLE) {
            NB_TRY(status);
            outcome = NB_OK;
        } else if (i == 0) {
            first_reason = *error;
        }
    }
    *error = first_reason;
    return outcome;
}
