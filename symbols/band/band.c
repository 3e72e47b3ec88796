#include "column.h"

#include <nasbench/number.h>

static nb_status read_entries(const char *text, column_entry *entries, size_t *count,
                              nb_error *error) {
    for (;; text++) {
        column_entry *entry = &entries[(*count)++];
        entry->spelling = text;
        text = nb_scan_complex(text, &entry->value, NULL);
        if (text == NULL || (*text != ',' && *text != '\0')) {
            return NB_FAIL(
                error, NB_BAD_INPUT,
                "entry %zu is not a finite number; write the first column as in band:2,-1", *count);
        }
        if (*text == '\0') {
            return NB_OK;
        }
    }
}

static nb_status open_band(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                           nb_error *error) {
    column_entry *entries = malloc((strlen(arguments) / 2 + 1) * sizeof *entries);
    if (entries == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    size_t count = 0;
    nb_status status = read_entries(arguments, entries, &count, error);
    if (status == NB_OK) {
        column_warn_if_two_sided(host, entries, count, true);
        status = column_keep(entries, count, instance, error);
    }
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
        .close = column_close,
        .coefficients = column_coefficients,
        .expansions = column_expansions,
    };
    return &symbol.plugin;
}
