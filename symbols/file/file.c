/* The first column from a file, as people and programs save it. */
#include "column.h"
#include "source.h"

#include <stdlib.h>

static void tell_of(const nb_host *host, const reading *r, nb_symbol_instance *instance) {
    const layout *found = &r->layout;
    nb_error doubt;
    if (!r->table.is_literal && found->column.count > 2 && found->column.stride == 1 &&
        strip_counts_up(found->column)) {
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

static nb_status keep_column(const nb_host *host, const reading *r, tile_entry *entries,
                             nb_symbol_instance *instance, nb_error *error) {
    const strip column = r->layout.column;
    /* What rounding left there is among the gaps of a whole matrix. */
    if (r->layout.largest_gap > 0 && entries[0].value.im != 0) {
        entries[0] = (tile_entry){{entries[0].value.re, 0}, NULL};
    }
    tell_of(host, r, instance);
    if (r->table.rows != r->table.columns) {
        column_warn_if_two_sided(host, entries, column.count, false);
    }
    return column_keep(entries, column.count, 1, instance, error);
}

static nb_status keep(const nb_host *host, const reading *r, nb_symbol_instance *instance,
                      nb_error *error) {
    const table *t = &r->table;
    const strip column = r->layout.column;
    tile_entry *entries = calloc(column.count, sizeof *entries);
    if (entries == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < column.count; i++) {
        const nb_real *value = column.first + i * column.stride;
        entries[i] = (tile_entry){table_entry(t, value), table_spelling(t, value)};
    }
    instance->order = (int64_t)t->rows;
    const nb_status status = t->layers > 0
                                 ? column_keep(entries, t->layers, t->columns, instance, error)
                                 : keep_column(host, r, entries, instance, error);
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
    static const nb_symbol symbol = TILED_SYMBOL(
        "file",
        "a first column, a whole matrix or an array of blocks: text, .npy, .npz, .mat or Matrix "
        "Market; - is standard input",
        "file:PATH[:NAME]", "../../share/nasbench/examples/stencil.txt", open_file);
    return &symbol.plugin;
}
