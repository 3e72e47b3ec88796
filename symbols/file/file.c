/* A first column or a whole matrix from a file, as people and programs save it. */
#include "array.h"
#include "source.h"
#include "structure.h"

#include <string.h>

static void tell_of_doubts(const nb_host *host, const layout *found) {
    const strip column = found->matrix.column;
    nb_error doubt;
    if (found->matrix.shape == SHAPE_COLUMN && column.count > 2 && column.stride == 1 &&
        strip_counts_up(column)) {
        host->warn(host, "file: the column counts up like an index; are its values missing?");
    }
    if (found->doubt != NULL) {
        nb_explain(&doubt, "file: %s", found->doubt);
        host->warn(host, doubt.message);
    }
}

static nb_status open_file(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                           nb_error *error) {
    reading r;
    nb_status status = source_read(host, arguments, layout_find, &r, error);
    if (status == NB_OK) {
        tell_of_doubts(host, &r.layout);
        status = structure_keep(host, r.layout.matrix, false, instance, error);
    }
    table_free(&r.table);
    return status;
}

static const void *extension(const char *name) {
    static const nb_arrays arrays = {sizeof arrays, open_array};
    return strcmp(name, NB_ARRAYS) == 0 ? &arrays : tiles_extension(name);
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = TILED_SYMBOL(
        extension, "file",
        "a first column, a whole matrix or an array of blocks: text, .npy, .npz, .mat or Matrix "
        "Market; - is standard input",
        "file:PATH[:NAME]", "../../share/nasbench/examples/stencil.txt", open_file);
    return &symbol.plugin;
}
