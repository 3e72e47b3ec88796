#include "column.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static nb_status read_blocks(const char *text, tile_entry *entries, size_t *blocks, size_t *size,
                             nb_error *error) {
    for (;; text++) {
        size_t count = 0;
        nb_error cause = {"expected a comma after it"};
        text = column_scan(text, entries + *blocks * *size * *size, &count, &cause);
        if (text == NULL || (*text != ':' && *text != '\0')) {
            return NB_FAIL(
                error, NB_BAD_INPUT,
                "entry %zu of block A%zu is not a finite number: %.120s; write each block row "
                "by row, as in block:0,1,1,0:0,1.2,0,0",
                count, *blocks, cause.message);
        }
        *size = *blocks == 0 ? (size_t)sqrt((double)count) : *size;
        if (count != *size * *size) {
            return *blocks == 0
                       ? NB_FAIL(error, NB_BAD_INPUT,
                                 "block A0 has %zu entries, which do not make a square", count)
                       : NB_FAIL(
                             error, NB_BAD_INPUT,
                             "the blocks are of unequal size: A0 has %zu entries, but A%zu has %zu",
                             *size * *size, *blocks, count);
        }
        ++*blocks;
        if (*text == '\0') {
            return NB_OK;
        }
    }
}

static nb_status open_block(const nb_host *host, const char *arguments,
                            nb_symbol_instance *instance, nb_error *error) {
    (void)host;
    tile_entry *entries = malloc((strlen(arguments) / 2 + 1) * sizeof *entries);
    if (entries == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    size_t blocks = 0;
    size_t size = 0;
    nb_status status = read_blocks(arguments, entries, &blocks, &size, error);
    if (status == NB_OK) {
        status = column_keep(entries, blocks, size, instance, error);
    }
    free(entries);
    return status;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol =
        TILED_SYMBOL(tiles_extension, "block",
                     "block Toeplitz: each block row by row; Ad stands d blocks below the diagonal",
                     "block:A0:A1:...", "0,1,1,0:0,1.2,0,0", open_block);
    return &symbol.plugin;
}
