/* NumPy's format: magic, version, the header's length, a Python dictionary, then the data. */
#include "table.h"

#include <quadmath.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_HEADER = 4096
};

typedef struct layout {
    bool big_endian, by_columns;
    char kind;
    size_t size;
} layout;

static const char *value_of(const char *header, const char *key) {
    const char *at = strstr(header, key);
    return at == NULL ? "" : at + strlen(key) + strspn(at + strlen(key), "'\": ");
}

static nb_status read_type(const char *header, layout *l, nb_error *error) {
    const char *type = value_of(header, "descr");
    if (strlen(type) < 3 || strchr("<>|=", type[0]) == NULL || strchr("fiu", type[1]) == NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "its type '%.*s' is not a real number",
                       (int)strcspn(type, "'\""), type);
    }
    *l = (layout){type[0] == '>', value_of(header, "fortran_order")[0] == 'T', type[1],
                  strtoul(type + 2, NULL, 10)};
    const bool known = l->size == 4 || l->size == 8 ||
                       (l->kind == 'f' ? l->size == 16 : l->size == 1 || l->size == 2);
    return known ? NB_OK
                 : NB_FAIL(error, NB_BAD_INPUT,
                           "its type '%.3s' is not supported; save it as float64", type);
}

static nb_status read_shape(const char *header, table *t, nb_error *error) {
    const char *at = value_of(header, "shape");
    size_t extents[2] = {1, 1};
    if (*at++ != '(') {
        return NB_FAIL(error, NB_BAD_INPUT, "its header has no shape");
    }
    for (int axis = 0; axis < 2 && *at >= '0' && *at <= '9'; axis++) {
        char *end = NULL;
        extents[axis] = strtoul(at, &end, 10);
        at = end + strspn(end, "L, ");
    }
    if (*at != ')') {
        return NB_FAIL(error, NB_BAD_INPUT, "it has more than two dimensions");
    }
    if (extents[0] == 0 || extents[1] == 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "the array is empty");
    }
    if (extents[0] > TABLE_MAX_VALUES / extents[1]) {
        return NB_FAIL(error, NB_BAD_INPUT, "it has more than the limit of %d numbers",
                       TABLE_MAX_VALUES);
    }
    t->rows = extents[0];
    t->columns = extents[1];
    return NB_OK;
}

static nb_real read_value(const char *bytes, const layout *l) {
    union {
        unsigned char bytes[16];
        float narrow;
        double plain;
        long double extended;
        uint64_t whole;
    } raw = {{0}};
    for (size_t i = 0; i < l->size; i++) {
        raw.bytes[i] = (unsigned char)bytes[l->big_endian ? l->size - 1 - i : i];
    }
    if (l->kind != 'f') {
        const bool negative = l->kind == 'i' && raw.bytes[l->size - 1] >= 0x80;
        return (nb_real)raw.whole - (negative ? ldexpq(1, 8 * (int)l->size) : 0);
    }
    if (l->size == 16) {
        return raw.extended;
    }
    return l->size == 8 ? raw.plain : raw.narrow;
}

static nb_status read_values(const char *data, size_t length, const layout *l, table *t,
                             nb_error *error) {
    const size_t count = t->rows * t->columns;
    if (length != count * l->size) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "it has %zu bytes of data, but its header calls for %zu", length,
                       count * l->size);
    }
    t->values = malloc(count * sizeof *t->values);
    if (t->values == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        const size_t stored = l->by_columns ? i % t->columns * t->rows + i / t->columns : i;
        t->values[i] = read_value(data + stored * l->size, l);
        if (!finiteq(t->values[i])) {
            return NB_FAIL(error, NB_BAD_INPUT, "entry %zu is NaN or infinity", i + 1);
        }
    }
    return NB_OK;
}

nb_status table_from_npy(const char *bytes, size_t length, table *t, nb_error *error) {
    *t = (table){0};
    const size_t start = length > 6 && bytes[6] == 1 ? 10 : 12;
    const layout length_field = {.kind = 'u', .size = start - 8};
    const size_t size = length >= start ? (size_t)read_value(bytes + 8, &length_field) : 0;
    if (size == 0 || size > MAX_HEADER || size > length - start) {
        return NB_FAIL(error, NB_BAD_INPUT, "its .npy header is cut off or damaged");
    }
    char header[MAX_HEADER + 1] = "";
    memcpy(header, bytes + start, size);
    layout l = {0};
    NB_TRY(read_type(header, &l, error));
    NB_TRY(read_shape(header, t, error));
    return read_values(bytes + start + size, length - start - size, &l, t, error);
}
