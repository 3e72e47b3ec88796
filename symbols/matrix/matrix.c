/* A whole matrix, which is stretched to any order if it is a band or a ring that repeats. */
#include "source.h"
#include "structure.h"

static nb_status open_matrix(const nb_host *host, const char *arguments,
                             nb_symbol_instance *instance, nb_error *error) {
    reading r;
    nb_status status = source_read(host, arguments, layout_find_square, &r, error);
    if (status == NB_OK) {
        status = structure_keep(host, r.layout.matrix, true, instance, error);
    }
    table_free(&r.table);
    return status;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = TILED_SYMBOL(
        tiles_extension, "matrix",
        "a whole matrix; a band or a ring that repeats apart from its corners is stretched to "
        "order n",
        "matrix:PATH[:NAME]", "../../share/nasbench/examples/free_ends.txt", open_matrix);
    return &symbol.plugin;
}
