#include "maths/series.h"

#include "maths/fft.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

/* Within half a cell, k theta changes by at most pi/4, and (pi/4)^30 / 30! is below rounding. */
enum {
    ORDERS = 30
};

struct nb_series_table {
    int cells;
    nb_real taylor[][ORDERS]; /* about each node, in units of a cell */
};

nb_series_table *nb_series_table_new(const nb_real *a, int terms) {
    int cells = 2;
    while (cells < 2 * terms) {
        cells *= 2;
    }
    nb_fft fft;
    nb_series_table *table =
        nb_fft_open(&fft, cells)
            ? malloc(sizeof *table + ((size_t)cells + 1) * sizeof table->taylor[0])
            : NULL;
    for (int order = 0; table != NULL && order < ORDERS; order++) {
        table->cells = cells;
        for (int k = 0; k < terms; k++) {
            fft.input[k] =
                order == 0 ? (k == 0 ? 1 : 2) * a[k] : fft.input[k] * k * NB_PI / (cells * order);
        }
        nb_fft_run(&fft);
        /* The derivatives of cos run through cos, -sin, -cos, sin. */
        for (int node = 0; node <= cells; node++) {
            const nb_real sum = order % 2 == 0 ? fft.output[node].re : fft.output[node].im;
            table->taylor[node][order] = order % 4 < 2 ? sum : -sum;
        }
    }
    nb_fft_close(&fft);
    return table;
}

static int nearest_node(const nb_series_table *table, nb_real position) {
    return (int)fmin(table->cells, fmax(0, round((double)position)));
}

nb_complex nb_series_complex_value(const nb_series_table *table, nb_complex theta) {
    const nb_real position = theta.re * table->cells / NB_PI;
    const int node = nearest_node(table, position);
    const long double complex offset =
        (long double)(position - node) + I * (long double)(theta.im * table->cells / NB_PI);
    long double complex rise = 0;
    for (int order = ORDERS - 1; order > 0; order--) {
        rise = (rise + (long double)table->taylor[node][order]) * offset;
    }
    return (nb_complex){table->taylor[node][0] + creall(rise), cimagl(rise)};
}

nb_real nb_series_value(const nb_series_table *table, nb_real theta) {
    const nb_real position = theta * table->cells / NB_PI;
    const int node = nearest_node(table, position);
    const nb_real offset = position - node;
    nb_real sum = 0;
    for (int order = ORDERS - 1; order >= 0; order--) {
        sum = sum * offset + table->taylor[node][order];
    }
    return sum;
}
