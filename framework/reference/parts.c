#include "reference/parts.h"

#include "base/array.h"
#include "common/quad_bits.h"
#include "problem/column.h"
#include "problem/visit.h"

#include <quadmath.h>
#include <stdlib.h>

static nb_dd sum_of(nb_dd a, double sign, nb_dd b) {
    return nb_dd_add(a, (nb_dd){sign * b.hi, sign * b.lo});
}

/* Null if memory runs out. */
static nb_dd *add_matrix(nb_dense_pencil *pencil, nb_matrix which) {
    nb_dd **matrix = which == NB_MATRIX_F ? &pencil->a : &pencil->b;
    return *matrix = calloc((size_t)pencil->size * (size_t)pencil->size, sizeof **matrix);
}

static void set_pair(nb_dd *matrix, int size, int row, int column, nb_dd entry) {
    matrix[(size_t)column * (size_t)size + (size_t)row] = entry;
    matrix[(size_t)row * (size_t)size + (size_t)column] = entry;
}

static void fill_half(const nb_real *column, const nb_dd *entries, int n, int part, nb_dd *half) {
    const int size = (n + 1 - part) / 2;
    nb_dd *to = half;
    for (int k = 0; k < size; k++) {
        for (int i = 0; i < size; i++) {
            *to++ = sum_of(entries[abs(i - k)], 1 - 2 * part, entries[n - 1 - i - k]);
        }
    }
    /* The middle entry of a vector is its own mirror image. */
    const nb_real root = sqrtq(2);
    for (int lag = 0; 2 * size > n && lag < size; lag++) {
        set_pair(half, size, size - 1, size - 1 - lag,
                 nb_dd_without_dust(column[lag] * (lag > 0 ? root : 1)));
    }
}

static bool add_halves(nb_parts *parts, nb_matrix which, const nb_real *column) {
    nb_dd *entries = calloc((size_t)parts->n, sizeof *entries);
    bool had_memory = entries != NULL;
    for (int k = 0; had_memory && k < parts->n; k++) {
        entries[k] = nb_dd_without_dust(column[k]);
    }
    for (int part = 0; had_memory && part < parts->count; part++) {
        nb_dd *half = add_matrix(&parts->pencils[part], which);
        had_memory = half != NULL;
        if (had_memory) {
            fill_half(column, entries, parts->n, part, half);
        }
    }
    free(entries);
    return had_memory;
}

nb_status nb_parts_of_columns(const nb_matrices *matrices, nb_parts *parts, nb_error *error) {
    const int n = (int)matrices->n;
    *parts = (nb_parts){.parting = NB_HALVES,
                        .n = n,
                        .count = n > 1 ? 2 : 1,
                        .pencils = {{.size = (n + 1) / 2, .threads = matrices->threads / 2},
                                    {.size = n / 2, .threads = matrices->threads / 2}},
                        .units = {matrices->units[0], matrices->units[1]},
                        .errors = {matrices->errors[0], matrices->errors[1]},
                        .size = (double)nb_column_norm(matrices->f, n)};
    return add_halves(parts, NB_MATRIX_F, matrices->f) &&
                   (matrices->g == NULL || add_halves(parts, NB_MATRIX_G, matrices->g))
               ? NB_OK
               : NB_OUT_OF_MEMORY(error);
}

typedef struct builder {
    int exponent; /* of the largest entry */
    nb_real scale;
    const nb_parts *parts;
    int rows; /* of a column, from the diagonal down, that may not be zero */
    nb_dd *matrix;
    nb_dd (*first_column)[2]; /* real and imaginary parts */
} builder;

static int rows_below(const builder *b, int64_t column) {
    return b->parts->parting == NB_FOLDED && column > 0
               ? 0
               : (int)nb_min(b->rows, b->parts->n - column);
}

static void measure(void *context, int64_t column, const nb_complex *entries) {
    builder *b = context;
    for (int lag = 0; lag < rows_below(b, column); lag++) {
        b->exponent = (int)nb_max(b->exponent, complex_exponent(entries[lag]));
    }
}

/* In a doubled matrix the two parts of an entry lie side by side, which keeps a band narrow. */
static void store(void *context, int64_t index, const nb_complex *entries) {
    const builder *b = context;
    const int size = b->parts->pencils[0].size;
    const int column = (int)index;
    for (int lag = 0, row = column; lag < rows_below(b, column); lag++, row++) {
        const nb_dd re = nb_dd_without_dust(entries[lag].re * b->scale);
        const nb_dd im = nb_dd_without_dust(entries[lag].im * b->scale);
        if (b->parts->parting == NB_FOLDED) {
            b->first_column[lag][0] = re;
            b->first_column[lag][1] = im;
        } else if (b->parts->parting == NB_AS_IT_IS) {
            set_pair(b->matrix, size, row, column, re);
        } else {
            set_pair(b->matrix, size, 2 * row, 2 * column, re);
            set_pair(b->matrix, size, 2 * row + 1, 2 * column + 1, re);
            set_pair(b->matrix, size, 2 * row + 1, 2 * column, im);
            set_pair(b->matrix, size, 2 * row, 2 * column + 1, (nb_dd){-im.hi, -im.lo});
        }
    }
}

static void fold(const builder *b) {
    const int n = b->parts->n;
    nb_dd *to = b->matrix;
    for (int k = 0; k < n; k++) {
        for (int i = 0; i < n; i++) {
            const int across = i + k + 1 - n;
            *to++ = sum_of(b->first_column[abs(i - k)][0], across < 0 ? 1 : -1,
                           b->first_column[abs(across)][1]);
        }
    }
}

static nb_status fill_whole(const nb_problem *visible, nb_matrix which, builder *b,
                            nb_error *error) {
    NB_TRY(nb_view_columns(visible, which, b->parts->n, b->rows, measure, b, error));
    b->scale = b->exponent > -QUAD_BIAS ? ldexpq(1, -1 - b->exponent) : 1;
    NB_TRY(nb_view_columns(visible, which, b->parts->n, b->rows, store, b, error));
    if (b->parts->parting == NB_FOLDED) {
        fold(b);
    }
    return NB_OK;
}

static nb_status add_whole(const nb_problem *visible, nb_matrix which, nb_parts *parts,
                           nb_error *error) {
    const nb_host_problem *problem = nb_view_of(visible)->problem;
    nb_real off = 0;
    NB_TRY(nb_symbol_matrix_error(which == NB_MATRIX_F ? &problem->f : &problem->g, parts->n, &off,
                                  error));
    builder b = {.exponent = -QUAD_BIAS,
                 .scale = 1,
                 .parts = parts,
                 .rows = visible->bandwidth == NB_DENSE
                             ? parts->n
                             : (int)nb_min(parts->n, visible->bandwidth + 1),
                 .matrix = add_matrix(&parts->pencils[0], which),
                 .first_column = calloc((size_t)parts->n, sizeof *b.first_column)};
    const nb_status status = b.matrix != NULL && b.first_column != NULL
                                 ? fill_whole(visible, which, &b, error)
                                 : NB_OUT_OF_MEMORY(error);
    parts->units[which] = 1 / b.scale;
    parts->errors[which] = off * b.scale;
    free(b.first_column);
    return status;
}

nb_status nb_parts_of_whole(const nb_problem *visible, int64_t n, int threads, nb_parts *parts,
                            nb_error *error) {
    const nb_parting parting = nb_parting_of(visible);
    *parts = (nb_parts){
        .parting = parting,
        .n = (int)n,
        .count = 1,
        .pencils = {{.size = (int)(parting == NB_DOUBLED ? 2 * n : n), .threads = threads}},
        .units = {1, 1},
        .size = 1};
    NB_TRY(add_whole(visible, NB_MATRIX_F, parts, error));
    return visible->has_preconditioner ? add_whole(visible, NB_MATRIX_G, parts, error) : NB_OK;
}

void nb_parts_close(nb_parts *parts) {
    for (int part = 0; part < parts->count; part++) {
        free(parts->pencils[part].a);
        free(parts->pencils[part].b);
    }
}

void nb_parts_unfold(const nb_parts *parts, int part, const double *own, double *vector) {
    const int64_t n = parts->n;
    const bool is_mirrored = parts->parting == NB_HALVES || parts->parting == NB_FOLDED;
    const double scale = (double)(1 / sqrtq((is_mirrored ? 2 : 1) * parts->units[1]));
    if (parts->parting == NB_HALVES) {
        vector[n / 2] = n % 2 == 1 && part == 0 ? (double)(own[n / 2] / sqrtq(parts->units[1])) : 0;
        for (int64_t i = 0; i < n / 2; i++) {
            vector[i] = scale * own[i];
            vector[n - 1 - i] = part == 0 ? vector[i] : -vector[i];
        }
    } else if (parts->parting == NB_FOLDED) {
        for (int64_t i = 0; i < n; i++) {
            vector[2 * i] = scale * own[i];
            vector[2 * i + 1] = scale * own[n - 1 - i];
        }
    } else {
        for (int i = 0; i < parts->pencils[0].size; i++) {
            vector[i] = scale * own[i];
        }
    }
}
