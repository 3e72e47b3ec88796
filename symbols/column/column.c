#include "column.h"

#include <nasbench/ball.h>

/* Longer columns are only ever used in binary128. */
enum {
    MOST_EXPANDED = 1024
};

typedef struct column {
    arb_ptr precise;
    slong precise_count;
    nb_real values[];
} column;

nb_status column_keep(const column_entry *entries, size_t count, nb_symbol_instance *instance,
                      nb_error *error) {
    while (count > 1 && entries[count - 1].value == 0) {
        count--;
    }
    for (size_t k = 0; k < count; k++) {
        /* Leaves binary128 the room to square and sum them. */
        if (fabsq(entries[k].value) > NB_REAL(1e1000)) {
            return NB_FAIL(error, NB_BAD_INPUT, "entry %zu is above the limit of 1e1000", k + 1);
        }
    }
    column *kept = instance->state = calloc(1, sizeof *kept + count * sizeof(nb_real));
    if (kept == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    instance->bandwidth = (int64_t)count - 1;
    for (size_t k = 0; k < count; k++) {
        kept->values[k] = entries[k].value;
    }
    if (count > MOST_EXPANDED) {
        instance->left_out |= NB_PART_EXPANSIONS;
        return NB_OK;
    }
    kept->precise_count = (slong)count;
    kept->precise = _arb_vec_init(kept->precise_count);
    for (size_t k = 0; k < count; k++) {
        nb_ball_set(kept->precise + k, entries[k].value, 0);
        if (entries[k].spelling != NULL) {
            nb_scan_ball(entries[k].spelling, NB_EXACT_BITS, kept->precise + k);
        }
    }
    return NB_OK;
}

void column_close(void *state) {
    column *kept = state;
    if (kept->precise != NULL) {
        _arb_vec_clear(kept->precise, kept->precise_count);
    }
    free(kept);
}

void column_coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    memcpy(a, ((const column *)state)->values, (size_t)count * sizeof *a);
}

void column_expansions(const void *state, int64_t n, int64_t count, int parts, nb_real *a) {
    (void)n;
    nb_ball_tidy_after_thread();
    for (int64_t k = 0; k < count; k++) {
        nb_ball_expand(((const column *)state)->precise + k, parts, a + k * parts);
    }
}
