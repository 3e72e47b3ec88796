#include "column.h"

#include "common/accuracy.h"
#include "spelling.h"

#include <nasbench/number.h>

#define MIRRORED 1e-6 /* two sides that agree to single precision are one sequence */

static nb_real modulus(nb_complex z) {
    return z.im == 0 ? fabsq(z.re) : hypotq(z.re, z.im);
}

void column_warn_if_two_sided(const nb_host *host, const tile_entry *entries, size_t count,
                              bool is_typed) {
    const size_t middle = count / 2;
    const nb_real peak = modulus(entries[middle].value);
    bool two_sided = count % 2 == 1 && modulus(entries[0].value) < peak;
    for (size_t k = 0; two_sided && k < middle; k++) {
        const nb_complex left = entries[k].value;
        const nb_complex right = entries[count - 1 - k].value;
        two_sided = modulus(left) <= peak &&
                    fabsq(left.re - right.re) + fabsq(left.im + right.im) <= MIRRORED * peak;
    }
    if (!two_sided) {
        return;
    }
    nb_error advice;
    if (is_typed) {
        nb_explain(&advice, "type band:%.200s", entries[middle].spelling);
    } else {
        nb_explain(&advice, "keep only entries %zu to %zu", middle + 1, count);
    }
    nb_error warning;
    nb_explain(&warning,
               "the entries are read as a first column, which starts with the diagonal; if they "
               "are a whole stencil or both sides of an autocorrelation, %s",
               advice.message);
    host->warn(host, warning.message);
}

const char *column_scan(const char *text, tile_entry *entries, size_t *count, nb_error *cause) {
    for (;; text++) {
        tile_entry *entry = &entries[(*count)++];
        entry->spelling = text;
        text = spelling_scan(text, &entry->value, cause);
        if (text == NULL || *text != ',') {
            return text;
        }
    }
}

typedef struct blocks {
    const tile_entry *entries;
    int64_t count, size;
} blocks;

static tile_entry entry_below(const void *context, int64_t column, int64_t lag) {
    const blocks *b = context;
    return column + lag < b->count * b->size ? b->entries[(column + lag) * b->size + column]
                                             : (tile_entry){{0, 0}, NULL};
}

/* What rounding has left of a difference joins the perturbation. */
static nb_status require_hermitian(const tile_entry *block, size_t size,
                                   nb_symbol_instance *instance, nb_error *error) {
    nb_real largest = 0;
    nb_real gaps = 0;
    for (size_t at = 0; at < size * size; at++) {
        largest = fmaxq(largest, tile_size(block[at].value));
    }
    for (size_t row = 0; row < size; row++) {
        for (size_t column = 0; column <= row; column++) {
            const nb_complex above = block[column * size + row].value;
            const nb_real gap =
                tile_gap(block[row * size + column].value, (nb_complex){above.re, -above.im});
            if (gap > ROUNDING_OF_ASSEMBLY * largest && row == column) {
                return NB_FAIL(error, NB_BAD_INPUT,
                               "the matrix is not Hermitian: its diagonal entry %zu is not real",
                               row + 1);
            }
            if (gap > ROUNDING_OF_ASSEMBLY * largest) {
                return NB_FAIL(
                    error, NB_BAD_INPUT,
                    "the diagonal block A0 is not Hermitian: its entry (%zu, %zu) is not "
                    "the conjugate of (%zu, %zu)",
                    row + 1, column + 1, column + 1, row + 1);
            }
            /* The diagonal of a Hermitian matrix is the real part, beyond doubt. */
            gaps += row > column ? gap : 0;
        }
    }
    instance->perturbation += gaps;
    return NB_OK;
}

nb_status column_keep(const tile_entry *entries, size_t count, size_t block_size,
                      nb_symbol_instance *instance, nb_error *error) {
    NB_TRY(require_hermitian(entries, block_size, instance, error));
    while (block_size == 1 && count > 1 && tile_size(entries[count - 1].value) == 0) {
        count--;
    }
    const blocks b = {entries, (int64_t)count, (int64_t)block_size};
    return tiles_keep(&(tile_source){.pattern = {.period = b.size, .residue = -1},
                                     .rows = b.count * b.size,
                                     .repeating = entry_below,
                                     .context = &b},
                      instance, error);
}
