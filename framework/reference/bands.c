#include "reference/bands.h"

#include "problem/column.h"
#include "problem/visit.h"
#include "reference/sliced.h"

#include <quadmath.h>

typedef struct reader {
    const nb_bands *bands;
    int64_t n, rows;
    int exponent; /* of the largest entry */
    nb_real scale;
    nb_dd *entries;
} reader;

static void measure(void *context, int64_t column, const nb_complex *entries) {
    reader *r = context;
    for (int64_t lag = 0; lag < nb_min(r->rows, r->n - column); lag++) {
        r->exponent = (int)nb_max(r->exponent, complex_exponent(entries[lag]));
    }
}

static void store(void *context, int64_t column, const nb_complex *entries) {
    const reader *r = context;
    const int64_t height = r->bands->bandwidth + 1;
    nb_dd *own = r->entries + column * r->bands->copies * height;
    for (int64_t lag = 0; lag < nb_min(r->rows, r->n - column); lag++) {
        own[lag * r->bands->copies] = nb_dd_without_dust(entries[lag].re * r->scale);
        if (r->bands->copies == 2) {
            own[height + 2 * lag] = own[2 * lag];
            own[2 * lag + 1] = nb_dd_without_dust(entries[lag].im * r->scale);
        }
        if (r->bands->copies == 2 && lag > 0) {
            own[height + 2 * lag - 1] = nb_dd_without_dust(-entries[lag].im * r->scale);
        }
    }
}

static double largest_row_sum(const nb_bands *bands, nb_matrix which) {
    double largest = 0;
    for (int64_t row = 0; row < bands->size; row++) {
        double sum = 0;
        for (int64_t column = row - bands->bandwidth; column <= row + bands->bandwidth; column++) {
            sum += fabs(nb_band_entry(bands, which, row, column).hi);
        }
        largest = fmax(largest, sum);
    }
    return largest;
}

static nb_status read_matrix(const nb_problem *visible, nb_matrix which, nb_bands *bands,
                             nb_error *error) {
    const nb_host_problem *problem = nb_view_of(visible)->problem;
    reader r = {.bands = bands,
                .exponent = -QUAD_BIAS,
                .n = bands->size / bands->copies,
                .rows = (bands->bandwidth + 1) / bands->copies};
    r.entries = bands->entries[which] =
        calloc((size_t)(bands->size * (bands->bandwidth + 1)), sizeof(nb_dd));
    if (r.entries == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    NB_TRY(nb_view_columns(visible, which, r.n, r.rows, measure, &r, error));
    bands->units[which] = r.exponent > -QUAD_BIAS ? ldexpq(2, r.exponent) : 1;
    r.scale = 1 / bands->units[which];
    NB_TRY(nb_view_columns(visible, which, r.n, r.rows, store, &r, error));
    NB_TRY(nb_symbol_matrix_error(which == NB_MATRIX_F ? &problem->f : &problem->g, r.n,
                                  &bands->errors[which], error));
    bands->errors[which] *= r.scale;
    bands->norms[which] = largest_row_sum(bands, which);
    return NB_OK;
}

nb_status nb_bands_read(const nb_problem *visible, int64_t n, nb_bands *bands, nb_error *error) {
    *bands = nb_bands_layout(visible, n);
    NB_TRY(read_matrix(visible, NB_MATRIX_F, bands, error));
    return visible->has_preconditioner ? read_matrix(visible, NB_MATRIX_G, bands, error) : NB_OK;
}

void nb_bands_close(nb_bands *bands) {
    free(bands->entries[0]);
    free(bands->entries[1]);
}
