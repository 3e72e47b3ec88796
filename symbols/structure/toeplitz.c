#include "toeplitz.h"

#include "column.h"
#include "rounding.h"

#include <stdlib.h>

typedef struct comparison {
    matrix matrix;
    nb_real rounding;
    nb_real sum; /* of the gaps in a row */
    structure *found;
} comparison;

static bool compare(comparison *c, int64_t row, int64_t column, nb_complex own) {
    const nb_complex below = matrix_value(c->matrix, labs(row - column), 0);
    const nb_complex due = row > column ? below : tile_conjugate(below);
    if (tile_equals(own, due)) {
        return true;
    }
    const nb_real gap = tile_gap(own, due);
    c->sum += gap;
    c->found->largest_gap = fmaxq(c->found->largest_gap, gap);
    return gap <= c->rounding;
}

/* A sparse row may also lack an entry at one of the lags that the first column has. */
static bool compare_row(comparison *c, int64_t row, const int64_t *lags, int64_t count) {
    const matrix m = c->matrix;
    bool holds = true;
    c->sum = 0;
    for (walk w = walk_row(m, row, 0, matrix_order(m)); holds && w.at < w.end; walk_on(&w)) {
        holds = compare(c, row, w.column, table_entry(m.table, w.at));
    }
    for (int64_t i = 1 - count; holds && i < count; i++) {
        const int64_t column = row + (i < 0 ? -lags[-i] : lags[i]);
        if (column >= 0 && column < matrix_order(m)) {
            const walk w = walk_row(m, row, column, column + 1);
            holds = w.at < w.end || compare(c, row, column, (nb_complex){0, 0});
        }
    }
    c->found->norm_of_gaps = fmaxq(c->found->norm_of_gaps, c->sum);
    return holds;
}

bool find_toeplitz(matrix m, structure *found) {
    const bool is_sparse = m.table->starts != NULL;
    int64_t *lags = calloc(is_sparse ? m.column.count : 1, sizeof *lags);
    int64_t count = 0;
    for (int64_t lag = 0; is_sparse && lags != NULL && lag < matrix_order(m); lag++) {
        if (lag == 0 || !tile_is_zero(matrix_value(m, lag, 0))) {
            lags[count++] = lag;
        }
    }
    *found = (structure){.kind = STRUCTURE_TOEPLITZ};
    comparison c = {.matrix = m, .rounding = rounding_of(m, 1), .found = found};
    bool holds = lags != NULL;
    for (int64_t row = 0; holds && row < matrix_order(m); row++) {
        holds = compare_row(&c, row, lags, count);
    }
    free(lags);
    return holds;
}

/* A whole matrix may have a defect at its seam. A column must leave no doubt. */
static bool looks_like_ring(const tile_entry *entries, size_t count, bool is_whole) {
    if (count < 4 || tile_is_zero(entries[count - 1].value)) {
        return false;
    }
    bool is_circulant = true;
    for (size_t lag = 1; is_circulant && lag <= count / 2; lag++) {
        is_circulant = tile_gap(entries[lag].value, tile_conjugate(entries[count - lag].value)) <=
                       SINGLE_NOISE * tile_size(entries[count - 1].value);
    }
    const bool has_gap = tile_is_zero(entries[count / 2].value) &&
                         (is_whole || tile_is_zero(entries[count / 2 + 1].value));
    return is_whole ? is_circulant || has_gap : is_circulant && has_gap;
}

static void tell_of_ring(const nb_host *host, size_t count, nb_symbol_instance *instance) {
    snprintf(instance->if_stretched, sizeof instance->if_stretched,
             "it is a ring of order %zu, but its corner is taken as a neighbour at distance %zu; "
             "for a ring of any order, give %s with --ring",
             count, count - 1, instance->is_whole ? "it" : "only the first half of the column");
    if (instance->wraps) {
        host->warn(host, instance->if_stretched);
        instance->if_stretched[0] = '\0';
    }
}

static nb_status keep_column(const nb_host *host, matrix m, const structure *found,
                             tile_entry *entries, nb_symbol_instance *instance, nb_error *error) {
    const bool is_ring = looks_like_ring(entries, m.column.count, instance->is_whole);
    instance->perturbation = found->norm_of_gaps;
    if (found->largest_gap > 0) {
        snprintf(instance->note, sizeof instance->note,
                 "the matrix is off Toeplitz by up to %.1Le in an entry, which the error includes",
                 (long double)found->largest_gap);
    } else if (instance->is_whole) {
        snprintf(instance->note, sizeof instance->note, "the matrix is Toeplitz%s",
                 is_ring ? ", and a ring" : "");
    }
    /* What rounding left there is among the gaps of a whole matrix. */
    if (found->largest_gap > 0 && entries[0].value.im != 0) {
        entries[0] = (tile_entry){{entries[0].value.re, 0}, NULL};
    }
    if (is_ring) {
        tell_of_ring(host, m.column.count, instance);
    }
    if (!instance->is_whole && m.column.count > 1) {
        column_warn_if_two_sided(host, entries, m.column.count, false);
    }
    return column_keep(entries, m.column.count, 1, instance, error);
}

/* NumPy takes such an array as several matrices. */
static void warn_if_batch(const nb_host *host, const tile_entry *entries, size_t count,
                          size_t size) {
    nb_real largest = 0;
    nb_real gap = 0;
    for (size_t at = 0; at < count * size * size; at++) {
        const size_t mirror = at - at % (size * size) + at % size * size + at / size % size;
        largest = fmaxq(largest, tile_size(entries[at].value));
        gap = fmaxq(gap, tile_gap(entries[at].value, tile_conjugate(entries[mirror].value)));
    }
    if (count > 1 && size > 1 && gap <= SINGLE_NOISE * largest) {
        nb_error warning;
        nb_explain(&warning,
                   "the %zu matrices are read as the blocks of one block Toeplitz matrix, and not "
                   "as a batch; confirm that with --n %zu, or solve them one at a time",
                   count, count * size);
        host->warn(host, warning.message);
    }
}

nb_status keep_toeplitz(const nb_host *host, matrix m, const structure *found,
                        nb_symbol_instance *instance, nb_error *error) {
    tile_entry *entries = calloc(m.column.count, sizeof *entries);
    if (entries == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (int64_t i = 0; i < matrix_order(m); i++) {
        entries[i] = matrix_entry(m, i, 0);
    }
    nb_status status = NB_OK;
    if (m.shape == SHAPE_BLOCKS) {
        status = column_keep(entries, m.table->layers, m.table->columns, instance, error);
        if (status == NB_OK && instance->asked_order == 0) {
            warn_if_batch(host, entries, m.table->layers, m.table->columns);
        }
    } else {
        status = keep_column(host, m, found, entries, instance, error);
    }
    free(entries);
    return status;
}
