#include "problem/precise.h"

#include "base/array.h"
#include "problem/column.h"
#include "problem/entries.h"

#include <nasbench/ball.h>

#define MOST_CANCELLATION 1e4 /* in powers, over the series: four digits of 34 */

static void sum_parts(const nb_real *expansion, int parts, size_t stride, arb_t sum) {
    arb_t part;
    arb_init(part);
    arb_zero(sum);
    for (int i = 0; i < parts; i++) {
        const bool is_last = i == parts - 1;
        const nb_real value = expansion[(size_t)i * stride];
        nb_ball_set(part, value, is_last ? NB_EPSILON * fabsq(value) : 0);
        arb_add(sum, sum, part, NB_EXACT_BITS);
    }
    arb_clear(part);
}

/* u^l has the entries (-1)^k C(2l, l+k) about 0, and C(2l, l+k) about pi. False if rounding the
 * powers costs more than rounding the column. */
static bool sum_powers(const nb_open_symbol *symbol, int64_t n, nb_real norm, nb_real *c,
                       arb_ptr lags) {
    const int64_t degree = symbol->instance.bandwidth;
    symbol->parts.powers(symbol->instance.state, n, false, c);
    symbol->parts.powers(symbol->instance.state, n, true, c + degree + 1);
    const bool about_pi = fabsq(c[degree + 1]) < fabsq(c[0]);
    c += about_pi ? degree + 1 : 0;
    nb_real size = 0;
    for (int l = 0; l <= degree; l++) {
        size += ldexpq(fabsq(c[l]), l);
    }
    if (!(size <= MOST_CANCELLATION * norm)) {
        return false;
    }
    arb_ptr factors = _arb_vec_init(2);
    for (slong k = 0; k <= degree; k++) {
        arb_zero(lags + k);
        for (slong l = k; l <= degree; l++) {
            nb_ball_set(factors, about_pi || k % 2 == 0 ? c[l] : -c[l], 0);
            arb_bin_uiui(factors + 1, (ulong)(2 * l), (ulong)(l + k), NB_EXACT_BITS);
            arb_addmul(lags + k, factors, factors + 1, NB_EXACT_BITS);
        }
    }
    _arb_vec_clear(factors, 2);
    return true;
}

static nb_status read_lags(const nb_open_symbol *symbol, int64_t n, int64_t count, int parts,
                           nb_real *a, arb_ptr lags, arb_ptr phi, nb_error *error) {
    if (symbol != NULL && nb_is_rational(symbol)) {
        int64_t poles = 0;
        int64_t zeros = 0;
        symbol->rational.degrees(symbol->instance.state, &poles, &zeros);
        symbol->rational.expand(symbol->instance.state, n, count, parts, a, a + count * parts);
        for (int64_t k = 0; k < count + poles; k++) {
            sum_parts(a + k * parts, parts, 1, k < count ? lags + k : phi + k - count);
        }
        return _arb_vec_is_finite(lags, count) && _arb_vec_is_finite(phi, poles)
                   ? NB_OK
                   : NB_FAIL(error, NB_FAILED, "%.100s: its expansions are not finite",
                             symbol->spec);
    }
    count = symbol != NULL ? symbol->instance.bandwidth + 1 : 1;
    nb_real uncertainty = 0;
    NB_TRY(nb_symbol_column(symbol, n, count, a, &uncertainty, error));
    for (int64_t k = 0; k < count; k++) {
        nb_ball_set(lags + k, a[k], uncertainty);
    }
    if (symbol != NULL && symbol->parts.expansions != NULL) {
        symbol->parts.expansions(symbol->instance.state, n, count, parts, a);
        for (int64_t k = 0; k < count; k++) {
            sum_parts(a + k * parts, parts, 1, lags + k);
        }
    } else if (symbol != NULL && symbol->parts.powers != NULL) {
        sum_powers(symbol, n, nb_column_norm(a, count), a, lags);
    }
    return NB_OK;
}

nb_status nb_precise_lags(const nb_open_symbol *symbol, int64_t n, int parts, nb_real *expansions,
                          nb_error *error) {
    const int64_t count = symbol->instance.bandwidth + 1;
    nb_real uncertainty = 0;
    if (parts == 1) {
        return nb_symbol_column(symbol, n, count, expansions, &uncertainty, error);
    }
    nb_ball_tidy_after_thread();
    arb_ptr lags = _arb_vec_init(count);
    const nb_status status = read_lags(symbol, n, count, parts, expansions, lags, NULL, error);
    for (int64_t k = 0; status == NB_OK && k < count; k++) {
        nb_ball_expand(lags + k, parts, expansions + k * parts);
    }
    _arb_vec_clear(lags, count);
    return status;
}

/* A row at a time, since zeros and short numbers take no room. */
static nb_status require_room(slong balls, int parts, nb_error *error) {
    return nb_balls_fit((double)balls, 112L * (parts + 1)) ? NB_OK : NB_OUT_OF_MEMORY(error);
}

static nb_status read_toeplitz(const nb_open_symbol *symbol, const nb_chain *layout, int parts,
                               acb_mat_t model, arb_ptr phi, nb_error *error) {
    const slong room = layout->order + 2 * layout->width + 1;
    nb_real *a = calloc((size_t)(room * parts), sizeof *a);
    arb_ptr lags = _arb_vec_init(room);
    nb_status status = a != NULL && nb_balls_fit((double)room, NB_EXACT_BITS)
                           ? read_lags(symbol, layout->n, layout->order, parts, a, lags, phi, error)
                           : NB_OUT_OF_MEMORY(error);
    for (slong row = 0; row < layout->order && status == NB_OK; row++) {
        status = require_room(layout->order, parts, error);
        for (slong column = 0; column < layout->order && status == NB_OK; column++) {
            acb_set_arb(acb_mat_entry(model, row, column), lags + labs(row - column));
        }
    }
    _arb_vec_clear(lags, room);
    free(a);
    return status;
}

nb_status nb_precise_model(const nb_open_symbol *symbol, const nb_chain *layout, int parts,
                           acb_mat_t model, arb_ptr phi, nb_error *error) {
    if (symbol == NULL || !nb_is_patterned(symbol)) {
        return read_toeplitz(symbol, layout, parts, model, phi, error);
    }
    for (slong column = 0; column < layout->order; column++) {
        const int64_t skipped =
            column < layout->head + layout->width ? 0 : layout->n - layout->order;
        NB_TRY(require_room(4 * (slong)layout->order, parts, error));
        for (slong row = column; row < layout->order; row++) {
            nb_complex expansion[NB_MAX_PARTS];
            NB_TRY(nb_symbol_entry(symbol, layout->n, row + skipped, column + skipped, parts,
                                   expansion, error));
            nb_real halves[2 * NB_MAX_PARTS];
            memcpy(halves, expansion, (size_t)parts * sizeof *expansion);
            acb_ptr entry = acb_mat_entry(model, row, column);
            sum_parts(halves, parts, 2, acb_realref(entry));
            sum_parts(halves + 1, parts, 2, acb_imagref(entry));
            acb_conj(acb_mat_entry(model, column, row), entry);
        }
    }
    return NB_OK;
}
