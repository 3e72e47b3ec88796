#include "array.h"

#include "sparse.h"
#include "structure.h"

#include <nasbench/number.h>

#include <math.h>

static nb_real number_at(const nb_array *array, size_t at) {
    if (array->is_long) {
        return ((const long double *)array->entries)[at];
    }
    return array->is_single ? ((const float *)array->entries)[at]
                            : ((const double *)array->entries)[at];
}

static nb_complex entry_at(const nb_array *array, size_t at) {
    return (nb_complex){number_at(array, at << array->is_complex),
                        array->is_complex ? number_at(array, 2 * at + 1) : 0};
}

/* To the last bit. Then its first column is all that must be widened to binary128. */
static bool is_plainly_toeplitz(const nb_array *array) {
    const size_t n = (size_t)array->shape[0];
    const size_t bytes = (array->is_single ? sizeof(float) : sizeof(double)) << array->is_complex;
    const char *row = array->entries;
    for (size_t k = 0; k < n; k++, row += n * bytes) {
        if (!tile_equals(entry_at(array, k), tile_conjugate(entry_at(array, k * n))) ||
            (k > 0 && memcmp(row + bytes, row - n * bytes, (n - 1) * bytes) != 0)) {
            return false;
        }
    }
    return true;
}

static nb_status read_numbers(const nb_array *array, table *t, nb_error *error) {
    const size_t step = t->was_square ? t->rows : 1;
    for (size_t i = 0; i < t->rows * t->columns; i++) {
        const nb_complex z = entry_at(array, i * step);
        t->values[i] = z.re;
        if (array->is_complex) {
            t->imaginary[i] = z.im;
        }
    }
    return table_require_finite(t, error);
}

static nb_status read_texts(const nb_array *array, table *t, nb_error *error) {
    const char *const *texts = array->entries;
    const size_t count = t->rows * t->columns;
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        length += (texts[i] != NULL ? strlen(texts[i]) : 0) + 1;
    }
    t->spellings = length < UNSPELLED ? malloc(length + 1) : NULL;
    t->spelled_at = calloc(count + 1, sizeof *t->spelled_at);
    if (t->spellings == NULL || t->spelled_at == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    char *to = t->spellings;
    for (size_t i = 0; i < count; i++) {
        nb_complex z = {0, 0};
        const char *end = texts[i] != NULL ? nb_scan_complex(texts[i], &z, NULL) : NULL;
        if (end == NULL || *end != '\0') {
            return NB_FAIL(error, NB_BAD_INPUT, "entry %zu is not a finite number", i + 1);
        }
        t->values[i] = z.re;
        t->imaginary[i] = z.im;
        t->spelled_at[i] = (uint32_t)(to - t->spellings);
        to = stpcpy(to, texts[i]) + 1;
    }
    return NB_OK;
}

static nb_status read_dense(const nb_array *array, bool may_cut, table *t, matrix *m,
                            nb_error *error) {
    const bool has_blocks = array->dimensions == 3;
    const size_t rows = (size_t)(array->shape[0] * (has_blocks ? array->shape[1] : 1));
    t->was_square = may_cut && array->dimensions == 2 && !array->is_long && !array->is_text &&
                    is_plainly_toeplitz(array);
    t->layers = has_blocks ? (size_t)array->shape[0] : 0;
    const size_t columns = array->dimensions > 1 && !t->was_square ? (size_t)array->shape[1] : 1;
    NB_TRY(table_allocate(t, rows, columns, array->is_complex || array->is_text, error));
    *m = has_blocks
             ? (matrix){t, SHAPE_BLOCKS, {t->values, rows * columns, 1}}
             : (matrix){t, columns > 1 ? SHAPE_SQUARE : SHAPE_COLUMN, {t->values, rows, columns}};
    return (array->is_text ? read_texts : read_numbers)(array, t, error);
}

static nb_status read_sparse(const nb_array *array, table *t, matrix *m, nb_error *error) {
    const size_t order = (size_t)array->shape[0];
    sparse s;
    nb_status status = sparse_start(&s, order, order, array->is_complex, t, error);
    for (size_t i = 0; status == NB_OK && i < (size_t)array->count; i++) {
        status = sparse_add(&s, (size_t)array->rows[i], (size_t)array->columns[i],
                            entry_at(array, i), error);
    }
    if (status == NB_OK) {
        status = sparse_finish(&s, error);
    }
    free(s.listed);
    *m = (matrix){t, SHAPE_SQUARE, {t->values, order, order}};
    return status;
}

nb_status open_array(const nb_host *host, const nb_array *array, nb_symbol_instance *instance,
                     nb_error *error) {
    table t = {.is_unlimited = true, .is_single = array->is_single};
    matrix m;
    nb_status status = array->rows != NULL ? read_sparse(array, &t, &m, error)
                                           : read_dense(array, !instance->wraps, &t, &m, error);
    if (status == NB_OK) {
        status = structure_keep(host, m, false, instance, error);
    }
    table_free(&t);
    return status;
}
