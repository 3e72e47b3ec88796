/* A small whole matrix, stretched to any order. */
#include "repeat.h"
#include "source.h"

#include <inttypes.h>

static tile_entry corner_entry(const void *context, int end, int64_t row, int64_t column) {
    const sample *s = context;
    const int64_t start = end == 0 ? 0 : s->order - s->pattern.corners[1];
    return sample_entry(s, start + row, start + column);
}

static nb_status keep(const reading *r, nb_symbol_instance *instance, nb_error *error) {
    sample s = {.table = &r->table,
                .first_column = r->layout.column,
                .order = (int64_t)r->layout.column.count};
    NB_TRY(sample_find_pattern(&s, error));
    NB_TRY(
        tiles_keep(&(tile_source){s.pattern, s.bandwidth + 1, sample_repeating, corner_entry, &s},
                   instance, error));
    instance->order = s.order;
    instance->perturbation = 2 * s.largest_gap * (nb_real)(2 * instance->bandwidth + 1);
    snprintf(instance->note, sizeof instance->note,
             "the sample has period %" PRId64 ", half-bandwidth %" PRId64 " and corners of %" PRId64
             " and %" PRId64 " rows%s",
             s.pattern.period, s.bandwidth, s.pattern.corners[0], s.pattern.corners[1],
             s.largest_gap > 0 ? ", up to rounding, which the error includes" : "");
    return NB_OK;
}

static nb_status open_matrix(const nb_host *host, const char *arguments,
                             nb_symbol_instance *instance, nb_error *error) {
    reading r;
    nb_status status = source_read(host, arguments, layout_find_square, &r, error);
    if (status == NB_OK) {
        status = keep(&r, instance, error);
    }
    table_free(&r.table);
    return status;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = TILED_SYMBOL(
        "matrix", "a small banded matrix that repeats apart from its corners, stretched to order n",
        "matrix:PATH[:NAME]", "../../share/nasbench/examples/free_ends.txt", open_matrix);
    return &symbol.plugin;
}
