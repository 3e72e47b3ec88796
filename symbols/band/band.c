#include "column.h"

#include <nasbench/number.h>

static nb_status open_band(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                           nb_error *error) {
    (void)host;
    nb_real *entries = malloc((strlen(arguments) / 2 + 1) * sizeof *entries);
    if (entries == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    size_t count = 0;
    const char *end = nb_scan_list(arguments, strlen(arguments) / 2 + 1, entries, &count);
    const nb_status status =
        end != NULL && *end == '\0'
            ? column_keep(entries, count, instance, error)
            : NB_FAIL(error, NB_BAD_INPUT,
                      "entry %zu is not a finite number; write the first column as in band:2,-1",
                      count + (end == NULL));
    free(entries);
    return status;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_SYMBOL_PLUGIN("band", NASBENCH_VERSION,
                                   "the first column; fractions such as -4/3 work"),
        .usage = "band:A0,A1,...",
        .example = "5/2,-4/3,1/12",
        .open = open_band,
        .close = free,
        .coefficients = column_coefficients,
    };
    return &symbol.plugin;
}
