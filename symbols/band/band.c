#include "column.h"

#include <stdlib.h>
#include <string.h>

static nb_status open_band(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                           nb_error *error) {
    tile_entry *entries = malloc((strlen(arguments) / 2 + 1) * sizeof *entries);
    if (entries == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    size_t count = 0;
    nb_error cause = {"expected a comma after it"};
    const char *end = column_scan(arguments, entries, &count, &cause);
    if (end == NULL || *end != '\0') {
        free(entries);
        return NB_FAIL(
            error, NB_BAD_INPUT,
            "entry %zu is not a finite number: %.120s; write the first column as in band:2,-1",
            count, cause.message);
    }
    column_warn_if_two_sided(host, entries, count, true);
    const nb_status status = column_keep(entries, count, 1, instance, error);
    free(entries);
    return status;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = TILED_SYMBOL(
        tiles_extension, "band", "the first column; entries such as -4/3, 0.5+1i and sqrt(2) work",
        "band:A0,A1,...", "5/2,-4/3,1/12", open_band);
    return &symbol.plugin;
}
