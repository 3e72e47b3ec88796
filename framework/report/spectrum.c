#include "report/spectrum.h"

#include "base/array.h"
#include "report/shortest.h"

#include <errno.h>
#include <inttypes.h>
#include <quadmath.h>

enum {
    BATCH = 1024,
    LONGEST_LINE = 72
};

/* Format 1.0: magic, version, the header's length, and a dictionary padded to 64 bytes. */
static void write_npy_header(FILE *stream, int64_t count) {
    enum {
        DICTIONARY = 118
    };
    char dictionary[DICTIONARY];
    snprintf(dictionary, sizeof dictionary,
             "{'descr': '<f8', 'fortran_order': False, 'shape': (%" PRId64 ",), }", count);
    fprintf(stream, "\x93NUMPY%c%c%c%c%-*s\n", 1, 0, DICTIONARY, 0, DICTIONARY - 1, dictionary);
}

void nb_spectrum_begin(const nb_spectrum_writer *writer, int64_t count) {
    if (writer->format == NB_SPECTRUM_NPY) {
        write_npy_header(writer->stream, count);
    } else if (writer->format == NB_SPECTRUM_CSV) {
        fputs("j,lambda\n", writer->stream);
    }
}

static char *write_line(const nb_spectrum_writer *writer, char *text, int64_t j, const void *values,
                        int64_t offset) {
    if (writer->format == NB_SPECTRUM_CSV) {
        /* An index is a whole double below 1e16, which is written without an exponent. */
        text = nb_write_shortest(text, (double)j);
        *text++ = ',';
    }
    if (writer->in_double) {
        text = nb_write_shortest(text, ((const double *)values)[offset]);
    } else {
        text += quadmath_snprintf(text, 50, "%.36Qg", ((const nb_real *)values)[offset]);
    }
    *text++ = '\n';
    return text;
}

void nb_spectrum_write(const nb_spectrum_writer *writer, nb_range range, const void *values) {
    const int64_t count = nb_range_length(range);
    if (writer->format == NB_SPECTRUM_NPY) {
        fwrite(values, sizeof(double), (size_t)count, writer->stream);
        return;
    }
    int cause = 0;
#pragma omp parallel for ordered schedule(static, 1) if (count > BATCH)
    for (int64_t first = 0; first < count; first += BATCH) {
        char text[BATCH * LONGEST_LINE];
        char *end = text;
        for (int64_t i = first; i < nb_min(count, first + BATCH); i++) {
            end = write_line(writer, end, range.first + i, values, i);
        }
#pragma omp ordered
        if (cause == 0 && fwrite(text, (size_t)(end - text), 1, writer->stream) != 1) {
            cause = errno;
        }
    }
    /* errno belongs to the thread that failed. */
    errno = cause;
}
