#include "report/spectrum.h"

#include "base/array.h"
#include "base/parallel.h"
#include "report/shortest.h"

#include <inttypes.h>
#include <quadmath.h>

enum {
    BATCH = 1024,
    BATCHES = 32,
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

typedef struct batches {
    const nb_spectrum_writer *writer;
    nb_range range;
    const void *values;
    char (*texts)[BATCH * LONGEST_LINE];
    size_t *lengths;
} batches;

static void format_batch(void *context, int64_t batch) {
    const batches *b = context;
    char *end = b->texts[batch];
    for (int64_t i = batch * BATCH; i < nb_min(nb_range_length(b->range), (batch + 1) * BATCH);
         i++) {
        end = write_line(b->writer, end, b->range.first + i, b->values, i);
    }
    b->lengths[batch] = (size_t)(end - b->texts[batch]);
}

void nb_spectrum_write(const nb_spectrum_writer *writer, nb_range range, const void *values) {
    if (writer->format == NB_SPECTRUM_NPY) {
        fwrite(values, sizeof(double), (size_t)nb_range_length(range), writer->stream);
        return;
    }
    static char texts[BATCHES][BATCH * LONGEST_LINE];
    size_t lengths[BATCHES];
    const size_t size = writer->in_double ? sizeof(double) : sizeof(nb_real);
    for (int64_t first = range.first; first <= range.last && !ferror(writer->stream);
         first += (int64_t)BATCHES * BATCH) {
        batches b = {writer,
                     {first, nb_min(range.last, first + (int64_t)BATCHES * BATCH - 1)},
                     (const char *)values + (size_t)(first - range.first) * size,
                     texts,
                     lengths};
        const int64_t count = (nb_range_length(b.range) + BATCH - 1) / BATCH;
        nb_parallel_for(writer->threads, count, format_batch, &b);
        for (int64_t i = 0; i < count; i++) {
            fwrite(texts[i], 1, lengths[i], writer->stream);
        }
    }
}
