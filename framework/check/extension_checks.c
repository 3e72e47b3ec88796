/* What a symbol's extensions claim, against the entries that it gives. */
#include "base/array.h"
#include "check/check.h"
#include "problem/column.h"
#include "problem/entries.h"
#include "problem/problem.h"

#include <inttypes.h>
#include <quadmath.h>
#include <stdlib.h>

enum {
    PARTS = 3,
    MOST_LAGS = 200
};

static const double tolerance = 1e-26;

static nb_real distance(nb_complex a, nb_complex b) {
    return fabsq(a.re - b.re) + fabsq(a.im - b.im);
}

static nb_status read_entry(const nb_open_symbol *symbol, int64_t n, int64_t row, int64_t column,
                            nb_complex *guarded, nb_complex *entry, nb_error *error) {
    NB_TRY(nb_symbol_entry(symbol, n, row, column, 1, entry, error));
    NB_TRY(nb_symbol_entry(symbol, n, row, column, PARTS, guarded, error));
    if (!nb_guards_hold(guarded, PARTS * sizeof *guarded)) {
        return NB_FAIL(error, NB_FAILED, "it wrote outside the buffer");
    }
    const nb_complex sum = {guarded[0].re + guarded[1].re + guarded[2].re,
                            guarded[0].im + guarded[1].im + guarded[2].im};
    return distance(sum, *entry) <= tolerance * distance(*entry, (nb_complex){0, 0})
               ? NB_OK
               : NB_FAIL(error, NB_FAILED, "the parts of an entry do not add up to it");
}

/* Each entry outside the corners is compared with its like in the middle of a larger matrix. */
static nb_status check_column(const nb_open_symbol *symbol, int64_t n, int64_t column,
                              nb_complex *guarded, nb_error *error) {
    const nb_pattern *p = &symbol->pattern;
    /* The rounding of integrals changes with n. */
    const int64_t larger =
        symbol->instance.depends_on_n || nb_is_on_circle(symbol) ? n : n + 1000 * p->period;
    const int64_t like = (p->corners[0] / p->period + 1) * p->period + column % p->period;
    for (int64_t row = column; row < nb_min(n, column + MOST_LAGS); row++) {
        nb_complex own;
        nb_complex due;
        NB_TRY(read_entry(symbol, n, row, column, guarded, &own, error));
        NB_TRY(read_entry(symbol, larger, like + row - column, like, guarded, &due, error));
        const bool is_beyond = p->reach >= 0 && row / p->period - column / p->period > p->reach;
        const bool repeats =
            row >= p->corners[0] && column < n - p->corners[1] && like + row - column < larger;
        if (repeats && distance(own, is_beyond ? (nb_complex){0, 0} : due) > 0) {
            return NB_FAIL(error, NB_FAILED,
                           "entry (%" PRId64 ", %" PRId64 ") at n = %" PRId64 " %s", row + 1,
                           column + 1, n, is_beyond ? "is beyond its reach" : "breaks its period");
        }
    }
    return NB_OK;
}

nb_status nb_check_pattern(const nb_candidate *candidate, nb_error *error) {
    nb_host_problem *problem = NULL;
    NB_TRY(nb_problem_open(candidate->session, candidate->spec, NULL, &problem, error));
    const nb_pattern *p = &problem->f.pattern;
    if (!nb_is_patterned(&problem->f)) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it is real symmetric Toeplitz");
    }
    nb_complex *guarded = nb_guarded_new(PARTS * sizeof *guarded);
    const int64_t blocks =
        (p->corners[0] + p->corners[1]) / p->period + 2 * nb_min(p->reach, 20) + 8;
    const int64_t n = blocks * p->period + (p->residue >= 0 ? p->residue : p->period / 2);
    for (int64_t column = 0; column < n; column++) {
        NB_TRY(check_column(&problem->f, n, column, guarded, error));
    }
    return NB_OK;
}

nb_status nb_check_rational(const nb_candidate *candidate, nb_error *error) {
    nb_host_problem *problem = NULL;
    NB_TRY(nb_problem_open(candidate->session, candidate->spec, NULL, &problem, error));
    const nb_open_symbol *symbol = &problem->f;
    if (!nb_is_rational(symbol)) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it does not have this part");
    }
    int64_t poles = 0;
    int64_t zeros = 0;
    symbol->rational.degrees(symbol->instance.state, &poles, &zeros);
    const int64_t count = zeros + 2 * poles + 4;
    nb_real *column = nb_guarded_new((size_t)count * sizeof *column);
    nb_real *a = nb_guarded_new((size_t)count * sizeof *a);
    nb_real *phi = nb_guarded_new((size_t)poles * sizeof *phi);
    nb_real unused = 0;
    NB_TRY(nb_symbol_column(symbol, count, count, column, &unused, error));
    symbol->rational.expand(symbol->instance.state, count, count, 1, a, phi);
    if (!nb_guards_hold(a, (size_t)count * sizeof *a) ||
        !nb_guards_hold(phi, (size_t)poles * sizeof *phi)) {
        return NB_FAIL(error, NB_FAILED, "it wrote outside the buffer");
    }
    const nb_real allowed =
        tolerance * nb_column_norm(column, count) * (1 + nb_column_norm(phi, poles));
    for (int64_t k = 0; k < count; k++) {
        nb_real rest = a[k];
        for (int64_t i = 1; i <= poles; i++) {
            rest += phi[i - 1] * a[llabs(k - i)];
        }
        if (!(fabsq(a[k] - column[k]) <= allowed && (k <= zeros || fabsq(rest) <= allowed))) {
            return NB_FAIL(error, NB_FAILED,
                           "a_%" PRId64 " is not its entry, or phi does not cancel it", k);
        }
    }
    return NB_OK;
}
