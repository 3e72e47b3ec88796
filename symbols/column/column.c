#include "column.h"

#include <nasbench/number.h>

nb_status column_keep(const nb_real *entries, size_t count, nb_symbol_instance *instance,
                      nb_error *error) {
    while (count > 1 && entries[count - 1] == 0) {
        count--;
    }
    for (size_t k = 0; k < count; k++) {
        /* Leaves binary128 the room to square and sum them. */
        if (fabsq(entries[k]) > NB_REAL(1e1000)) {
            return NB_FAIL(error, NB_BAD_INPUT, "entry %zu is above the limit of 1e1000", k + 1);
        }
    }
    instance->bandwidth = (int64_t)count - 1;
    return nb_keep_numbers(entries, count, instance, error);
}

void column_coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    memcpy(a, state, (size_t)count * sizeof *a);
}
