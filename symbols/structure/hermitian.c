#include "hermitian.h"

#include "common/accuracy.h"
#include "rounding.h"

#include <inttypes.h>
#include <stdlib.h>

/* It is filled at the first difference, since most matrices have none. */
typedef struct audit {
    nb_real rounding;
    nb_real (*rows)[2]; /* the largest entry of each, and the sum of its differences */
} audit;

static bool start_audit(matrix m, audit *a) {
    a->rounding = rounding_of(m, matrix_order(m));
    a->rows = calloc(m.column.count, sizeof *a->rows);
    for (int64_t row = 0; a->rows != NULL && row < matrix_order(m); row++) {
        for (walk w = walk_row(m, row, 0, matrix_order(m)); w.at < w.end; walk_on(&w)) {
            a->rows[row][0] = fmaxq(a->rows[row][0], tile_size(table_entry(m.table, w.at)));
        }
    }
    return a->rows != NULL;
}

static nb_error show(nb_complex z) {
    nb_error text;
    nb_explain(&text, z.im != 0 ? "%.12Lg%+.12Lgi" : "%.12Lg", (long double)z.re,
               (long double)z.im);
    return text;
}

static nb_status refuse(matrix m, int64_t row, int64_t column, nb_error *error) {
    const table *t = m.table;
    nb_error line = {""};
    nb_error other = {"not real"};
    if (t->lines != NULL) {
        nb_explain(&line, "line %zu: ",
                   t->lines[(size_t)(m.column.first - t->values) / t->columns + (size_t)row]);
    }
    if (row != column) {
        nb_explain(&other, "entry (%" PRId64 ", %" PRId64 ") is %.50s", column + 1, row + 1,
                   show(matrix_value(m, column, row)).message);
    }
    return NB_FAIL(error, NB_BAD_INPUT,
                   "%.40sthe matrix is not %s: entry (%" PRId64 ", %" PRId64 ") is %.50s, %s%.120s",
                   line.message, t->imaginary != NULL ? "Hermitian" : "symmetric", row + 1,
                   column + 1, show(matrix_value(m, row, column)).message,
                   row != column ? "but " : "which is ", other.message);
}

static nb_status audit_row(matrix m, int64_t row, audit *a, asymmetry *found, nb_error *error) {
    /* A sparse entry may have no mirror image to show it. */
    const int64_t end = m.table->starts != NULL ? matrix_order(m) : row + 1;
    for (walk w = walk_row(m, row, 0, end); w.at < w.end; walk_on(&w)) {
        const nb_complex own = table_entry(m.table, w.at);
        const nb_complex mirrored = tile_conjugate(matrix_value(m, w.column, row));
        if (tile_equals(own, mirrored)) {
            continue;
        }
        if (a->rows == NULL && !start_audit(m, a)) {
            return NB_OUT_OF_MEMORY(error);
        }
        const nb_real gap = tile_gap(own, mirrored);
        const bool is_assembly =
            gap <= ROUNDING_OF_ASSEMBLY * fminq(a->rows[row][0], a->rows[w.column][0]);
        if (gap > a->rounding && !is_assembly) {
            return refuse(m, row, w.column, error);
        }
        a->rows[row][1] += gap;
        a->rows[w.column][1] += gap;
        found->largest = fmaxq(found->largest, gap);
        found->norm = fmaxq(found->norm, fmaxq(a->rows[row][1], a->rows[w.column][1]));
        found->exceeds_assembly = found->exceeds_assembly || !is_assembly;
    }
    return NB_OK;
}

nb_status require_hermitian(matrix m, asymmetry *found, nb_error *error) {
    audit a = {0};
    nb_status status = NB_OK;
    *found = (asymmetry){0};
    for (int64_t row = 0; status == NB_OK && row < matrix_order(m); row++) {
        status = audit_row(m, row, &a, found, error);
    }
    free(a.rows);
    return status;
}
