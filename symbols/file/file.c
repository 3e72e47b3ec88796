/* The first column from a file, as people and programs save it. */
#include "column.h"
#include "source.h"

#include <stdlib.h>

static void tell_of(const nb_host *host, const layout *found, nb_symbol_instance *instance) {
    nb_error doubt;
    if (found->column.count > 2 && found->column.stride == 1 && strip_counts_up(found->column)) {
        host->warn(host, "file: the column counts up like an index; are its values missing?");
    }
    if (found->doubt != NULL) {
        nb_explain(&doubt, "file: %s", found->doubt);
        host->warn(host, doubt.message);
    }
    instance->order = (int64_t)found->column.count;
    instance->perturbation = found->norm_of_gaps;
    if (found->largest_gap > 0) {
        snprintf(instance->note, sizeof instance->note,
                 "the file is off Toeplitz by up to %.1Le in an entry, which the error includes",
                 (long double)found->largest_gap);
    }
}

static nb_status keep(const nb_host *host, const reading *r, nb_symbol_instance *instance,
                      nb_error *error) {
    const strip column = r->layout.column;
    column_entry *entries = malloc(column.count * sizeof *entries);
    if (entries == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < column.count; i++) {
        const nb_real *value = column.first + i * column.stride;
        entries[i] =
            (column_entry){table_entry(&r->table, value), table_spelling(&r->table, value)};
    }
    /* What rounding left there is among the gaps of a whole matrix. */
    if (r->layout.largest_gap > 0 && entries[0].value.im != 0) {
        entries[0] = (column_entry){{entries[0].value.re, 0}, NULL};
    }
    tell_of(host, &r->layout, instance);
    if (r->table.rows != r->table.columns) {
        column_warn_if_two_sided(host, entries, column.count, false);
    }
    const nb_status status = column_keep(entries, column.count, instance, error);
    free(entries);
    return status;
}

static nb_status open_file(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                           nb_error *error) {
    reading r;
    nb_status status = source_read(host, arguments, layout_find, &r, error);
    if (status == NB_OK) {
        status = keep(host, &r, instance, error);
    }
    table_free(&r.table);
    return status;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_SYMBOL_PLUGIN("file", NASBENCH_VERSION,
                                   "a first column or a whole matrix: text, .npy, .npz, .mat or "
                                   "Matrix Market; - is standard input"),
        .usage = "file:PATH[:NAME]",
        .example = "../../share/nasbench/examples/stencil.txt",
        .open = open_file,
        .close = column_close,
        .coefficients = column_coefficients,
        .expansions = column_expansions,
    };
    return &symbol.plugin;
}
