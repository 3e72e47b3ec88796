#include "problem/values.h"

#include "problem/entries.h"
#include "problem/problem.h"

#include <quadmath.h>
#include <stdlib.h>

struct nb_symbol_values {
    const nb_open_symbol *symbol; /* null for the constant 1 */
    int64_t n;
    nb_function even;
    int64_t terms; /* of a complex band */
    nb_complex band[];
};

static nb_status fill(nb_symbol_values *made, nb_error *error) {
    const nb_open_symbol *symbol = made->symbol;
    if (symbol == NULL || nb_is_on_circle(symbol)) {
        return NB_OK;
    }
    if (!nb_is_patterned(symbol)) {
        return nb_function_init(&made->even, symbol, made->n, error);
    }
    if (made->terms == 0) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "the matrix has %.100s, and no scalar symbol",
                       nb_name_kinds(symbol->pattern.kinds).message);
    }
    for (int64_t k = 0; k < made->terms; k++) {
        NB_TRY(nb_symbol_entry(symbol, made->n, k, 0, 1, &made->band[k], error));
    }
    return NB_OK;
}

nb_status nb_values_open(const nb_problem *visible, nb_matrix matrix, int64_t n,
                         nb_symbol_values **opened, nb_error *error) {
    const nb_host_problem *problem = nb_view_of(visible)->problem;
    const nb_open_symbol *symbol =
        matrix == NB_MATRIX_F ? &problem->f : nb_problem_preconditioner(problem);
    const bool is_complex_band = symbol != NULL && symbol->pattern.kinds == NB_COMPLEX &&
                                 symbol->instance.bandwidth != NB_DENSE &&
                                 !symbol->instance.is_only_entries;
    const int64_t terms = is_complex_band ? symbol->instance.bandwidth + 1 : 0;
    nb_symbol_values *made = *opened = calloc(1, sizeof *made + (size_t)terms * sizeof(nb_complex));
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    *made = (nb_symbol_values){.symbol = symbol, .n = n, .terms = terms};
    const nb_status status = fill(made, error);
    if (status != NB_OK) {
        nb_values_close(made);
        *opened = NULL;
    }
    return status;
}

nb_real nb_values_at(const nb_symbol_values *opened, nb_real theta) {
    const nb_open_symbol *symbol = opened->symbol;
    if (symbol == NULL) {
        return 1;
    }
    theta = fabsq(theta) > NB_PI ? remainderq(theta, 2 * NB_PI) : theta;
    if (nb_is_on_circle(symbol)) {
        return symbol->circle.value(symbol->instance.state, opened->n, theta);
    }
    if (opened->terms == 0) {
        return nb_function_ratio(&opened->even, NULL, (nb_angle){false, fabsq(theta)});
    }
    nb_real sum = opened->band[0].re;
    for (int64_t k = 1; k < opened->terms; k++) {
        const nb_real angle = (nb_real)k * theta;
        sum += 2 * (opened->band[k].re * cosq(angle) - opened->band[k].im * sinq(angle));
    }
    return sum;
}

void nb_values_close(nb_symbol_values *opened) {
    if (opened != NULL) {
        nb_function_clear(&opened->even);
        free(opened);
    }
}
