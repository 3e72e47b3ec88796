#include "irregular.h"

#include <nasbench/order.h>

#include <stdlib.h>

enum {
    LEAST_TURN = 4 /* of a ring, over its half-bandwidth */
};

/* A column from the diagonal down is the conjugate of a row from there on. Counts the entries if
 * there are no tiles yet. */
static int64_t list_entries(matrix m, bool is_averaged, tiles *kept) {
    int64_t count = 0;
    for (int64_t column = 0; column < matrix_order(m); column++) {
        for (walk w = walk_row(m, column, column, matrix_order(m)); w.at < w.end; walk_on(&w)) {
            nb_complex entry = tile_conjugate(table_entry(m.table, w.at));
            if (is_averaged) {
                const nb_complex below = matrix_value(m, w.column, column);
                entry = (nb_complex){(entry.re + below.re) / 2, (entry.im + below.im) / 2};
            }
            if (tile_is_zero(entry)) {
                continue;
            }
            if (kept != NULL) {
                kept->values[count] = entry;
                kept->places[count] = (uint32_t)w.column;
                kept->pattern.kinds |= quad_is_zero(entry.im) ? 0 : NB_COMPLEX;
                kept->pattern.reach = nb_max(kept->pattern.reach, w.column - column);
            }
            count++;
        }
        if (kept != NULL) {
            kept->starts[column + 1] = (size_t)count;
        }
    }
    return count;
}

/* A narrow band that wraps is far quicker to solve as a ring. */
static void look_for_seam(tiles *kept, int64_t order) {
    int64_t widths[2] = {0, 0}; /* of the band, and of the seam */
    for (int64_t column = 0; column < order; column++) {
        for (size_t at = kept->starts[column]; at < kept->starts[column + 1]; at++) {
            const int64_t lag = kept->places[at] - column;
            widths[2 * lag > order] = nb_max(widths[2 * lag > order], nb_min(lag, order - lag));
        }
    }
    if (LEAST_TURN * nb_max(widths[0], widths[1]) < order) {
        kept->pattern.reach = widths[0];
        kept->pattern.seam = widths[1];
    }
}

nb_status keep_irregular(matrix m, const asymmetry *skew, nb_symbol_instance *instance,
                         nb_error *error) {
    const int64_t count = list_entries(m, skew->largest > 0, NULL);
    tiles *kept = calloc(1, sizeof *kept + (size_t)count * sizeof(nb_complex));
    if (kept == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    *kept = (tiles){
        .pattern = {.size = sizeof(nb_pattern), .kinds = NB_IRREGULAR, .period = 1, .residue = -1},
        .count = count,
        .starts = calloc(m.column.count + 1, sizeof *kept->starts),
        .places = calloc((size_t)count + 1, sizeof *kept->places)};
    if (kept->starts == NULL || kept->places == NULL) {
        tiles_close(kept);
        return NB_OUT_OF_MEMORY(error);
    }
    list_entries(m, skew->largest > 0, kept);
    look_for_seam(kept, matrix_order(m));
    instance->wraps = instance->wraps && kept->pattern.seam == 0;
    instance->bandwidth = kept->pattern.reach;
    instance->perturbation = skew->exceeds_assembly ? skew->norm : 0;
    return tiles_hand_over(kept, instance, error);
}
