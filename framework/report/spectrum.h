/* Writes eigenvalues as they come, in constant memory, and eigenvectors. */
#ifndef NB_REPORT_SPECTRUM_H
#define NB_REPORT_SPECTRUM_H

#include "base/ranges.h"

typedef enum nb_spectrum_format {
    NB_SPECTRUM_TEXT,
    NB_SPECTRUM_CSV,
    NB_SPECTRUM_NPY /* doubles only */
} nb_spectrum_format;

typedef struct nb_spectrum_writer {
    FILE *stream;
    nb_spectrum_format format;
    bool in_double;
    int threads;
} nb_spectrum_writer;

void nb_spectrum_begin(const nb_spectrum_writer *writer, int64_t count);
/* The values are double or nb_real, as the writer says. Failures stay in the stream. */
void nb_spectrum_write(const nb_spectrum_writer *writer, nb_range range, const void *values);
/* One column for each, and no titles. */
void nb_vectors_write(const nb_spectrum_writer *writer, const int64_t shape[2], bool is_complex,
                      const double *vectors);

#endif
