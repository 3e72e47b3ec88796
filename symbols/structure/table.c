#include "table.h"

#include "common/quad_bits.h"

#include <stdlib.h>

nb_status table_require_room(const table *t, size_t rows, size_t columns, nb_error *error) {
    if (rows == 0 || columns == 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "the array is empty");
    }
    if (rows > TABLE_MAX_VALUES / columns && !t->is_unlimited) {
        return NB_FAIL(error, NB_BAD_INPUT, "it has more than the limit of %d numbers",
                       TABLE_MAX_VALUES);
    }
    return NB_OK;
}

nb_status table_allocate(table *t, size_t rows, size_t columns, bool is_complex, nb_error *error) {
    NB_TRY(table_require_room(t, rows, columns, error));
    t->rows = rows;
    t->columns = columns;
    t->values = calloc(rows * columns, sizeof *t->values);
    t->imaginary = is_complex ? calloc(rows * columns, sizeof *t->imaginary) : NULL;
    return t->values != NULL && (!is_complex || t->imaginary != NULL) ? NB_OK
                                                                      : NB_OUT_OF_MEMORY(error);
}

nb_status table_require_finite(const table *t, nb_error *error) {
    const size_t count = t->starts != NULL ? t->starts[t->rows] : t->rows * t->columns;
    for (size_t i = 0; i < count; i++) {
        if (complex_exponent(table_entry(t, t->values + i)) > QUAD_BIAS) {
            return NB_FAIL(error, NB_BAD_INPUT, "entry %zu is NaN or infinity", i + 1);
        }
    }
    return NB_OK;
}

const char *table_spelling(const table *t, const nb_real *value) {
    const uint32_t offset = t->spelled_at != NULL ? t->spelled_at[value - t->values] : UNSPELLED;
    return offset != UNSPELLED ? t->spellings + offset : NULL;
}

bool strips_agree(strip a, strip b) {
    for (size_t i = 0; a.count == b.count && i < a.count; i++) {
        if (a.first[i * a.stride] != b.first[i * b.stride]) {
            return false;
        }
    }
    return a.count == b.count;
}

bool strip_counts_up(strip s) {
    for (size_t i = 0; i < s.count; i++) {
        if (s.first[i * s.stride] != s.first[0] + (nb_real)i) {
            return false;
        }
    }
    return s.first[0] == 0 || s.first[0] == 1;
}

void table_free(table *t) {
    free(t->values);
    free(t->imaginary);
    free(t->lines);
    free(t->starts);
    free(t->places);
    free(t->spellings);
    free(t->spelled_at);
    *t = (table){0};
}
