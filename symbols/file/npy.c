/* NumPy's format: magic, version, the header's length, a Python dictionary, then the data. */
#include "npy.h"

#include "formats.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_HEADER = 4096
};

static const char *value_of(const char *header, const char *key) {
    const char *at = strstr(header, key);
    return at == NULL ? "" : at + strlen(key) + strspn(at + strlen(key), "'\": ");
}

static nb_status read_type(const char *header, npy_array *a, nb_error *error) {
    const char *type = value_of(header, "descr");
    if (strlen(type) < 3 || strchr("<>|=", type[0]) == NULL || strchr("fiucb", type[1]) == NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "its type '%.*s' is not a number",
                       (int)strcspn(type, "'\""), type);
    }
    a->is_complex = type[1] == 'c';
    a->by_columns = value_of(header, "fortran_order")[0] == 'T';
    a->part = (storage){type[0] == '>', type[1], strtoul(type + 2, NULL, 10) >> a->is_complex};
    if (type[1] == 'c' || type[1] == 'b') {
        a->part.kind = a->is_complex ? 'f' : 'u';
    }
    const size_t size = a->part.size;
    a->is_single = a->part.kind == 'f' && size <= 4;
    const bool known =
        size == 2 || size == 4 || size == 8 || size == (a->part.kind == 'f' ? 16 : 1);
    return known ? NB_OK
                 : NB_FAIL(error, NB_BAD_INPUT,
                           "its type '%.3s' is not supported; save it as float64", type);
}

static nb_status read_shape(const char *header, npy_array *a, nb_error *error) {
    const char *at = value_of(header, "shape");
    if (*at++ != '(') {
        return NB_FAIL(error, NB_BAD_INPUT, "its header has no shape");
    }
    for (; a->dimensions < 3 && *at >= '0' && *at <= '9'; a->dimensions++) {
        char *end = NULL;
        const size_t extent = strtoul(at, &end, 10);
        a->extents[a->dimensions] = extent <= TABLE_MAX_VALUES ? extent : TABLE_MAX_VALUES + 1;
        at = end + strspn(end, "L, ");
    }
    return *at == ')' ? NB_OK : NB_FAIL(error, NB_BAD_INPUT, "it has more than three dimensions");
}

static nb_status find_data(const char *data, size_t length, npy_array *a, nb_error *error) {
    const double count = (double)a->extents[0] * (double)a->extents[1] * (double)a->extents[2];
    const double due = count * (double)(a->part.size << a->is_complex);
    if (count > TABLE_MAX_VALUES) {
        return NB_FAIL(error, NB_BAD_INPUT, "it has more than the limit of %d numbers",
                       TABLE_MAX_VALUES);
    }
    if ((double)length != due) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "it has %zu bytes of data, but its header calls for %.0f", length, due);
    }
    a->data = data;
    a->count = (size_t)count;
    return a->part.size == 16
               ? storage_tell_long_doubles(&a->part, data, a->count << a->is_complex, error)
               : NB_OK;
}

nb_complex npy_entry(const npy_array *a, size_t i) {
    const size_t *extents = a->extents;
    if (a->by_columns) {
        i = i / extents[2] / extents[1] +
            extents[0] * (i / extents[2] % extents[1] + extents[1] * (i % extents[2]));
    }
    const char *at = a->data + i * (a->part.size << a->is_complex);
    return (nb_complex){storage_read(a->part, at),
                        a->is_complex ? storage_read(a->part, at + a->part.size) : 0};
}

nb_status npy_open(const char *bytes, size_t length, npy_array *a, nb_error *error) {
    const size_t start = length > 6 && bytes[6] == 1 ? 10 : 12;
    const storage length_field = {.kind = 'u', .size = start - 8};
    const size_t size = length >= start ? (size_t)storage_read(length_field, bytes + 8) : 0;
    if (size == 0 || size > MAX_HEADER || size > length - start) {
        return NB_FAIL(error, NB_BAD_INPUT, "its .npy header is cut off or damaged");
    }
    char header[MAX_HEADER + 1] = "";
    memcpy(header, bytes + start, size);
    *a = (npy_array){.extents = {1, 1, 1}};
    NB_TRY(read_type(header, a, error));
    NB_TRY(read_shape(header, a, error));
    return find_data(bytes + start + size, length - start - size, a, error);
}

nb_status table_from_npy(const char *bytes, size_t length, table *t, nb_error *error) {
    npy_array a;
    NB_TRY(npy_open(bytes, length, &a, error));
    const bool stacked = a.dimensions == 3;
    NB_TRY(table_allocate(t, a.extents[0] * (stacked ? a.extents[1] : 1), a.extents[1 + stacked],
                          a.is_complex, error));
    t->layers = stacked ? a.extents[0] : 0;
    t->is_single = a.is_single;
    for (size_t i = 0; i < a.count; i++) {
        const nb_complex z = npy_entry(&a, i);
        t->values[i] = z.re;
        if (a.is_complex) {
            t->imaginary[i] = z.im;
        }
    }
    return table_require_finite(t, error);
}
