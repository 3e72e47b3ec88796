#include "scipy.h"

#include "sparse.h"

#include <stdlib.h>
#include <string.h>

static nb_status damaged(nb_error *error) {
    return NB_FAIL(error, NB_BAD_INPUT, "the arrays of its sparse matrix do not fit together");
}

/* Negative ones wrap around, and so lie outside any matrix. */
static size_t index_at(const npy_array *a, size_t i) {
    return (size_t)storage_read_whole(a->part, a->data + i * a->part.size);
}

static nb_status add_coordinates(const scipy_matrix *m, sparse *matrix, nb_error *error) {
    if (m->places[0].count != m->data.count || m->places[1].count != m->data.count) {
        return damaged(error);
    }
    for (size_t i = 0; i < m->data.count; i++) {
        NB_TRY(sparse_add(matrix, index_at(&m->places[0], i), index_at(&m->places[1], i),
                          npy_entry(&m->data, i), error));
    }
    return NB_OK;
}

/* Each diagonal is stored by its columns, with padding where it is outside the matrix. */
static nb_status add_diagonals(const scipy_matrix *m, sparse *matrix, nb_error *error) {
    const size_t length = m->data.extents[1];
    if (m->places[0].count * length != m->data.count) {
        return damaged(error);
    }
    for (size_t i = 0; i < m->data.count; i++) {
        const size_t column = i % length;
        const size_t row = column - index_at(&m->places[0], i / length);
        if (row < index_at(&m->shape, 0) && column < index_at(&m->shape, 1)) {
            NB_TRY(sparse_add(matrix, row, column, npy_entry(&m->data, i), error));
        }
    }
    return NB_OK;
}

/* The blocks of csr and csc are single entries. */
static nb_status add_compressed(const scipy_matrix *m, sparse *matrix, nb_error *error) {
    const npy_array *indices = &m->places[0];
    const npy_array *starts = &m->places[1];
    const bool by_columns = strcmp(m->format, "csc") == 0;
    const size_t height = m->data.extents[1];
    const size_t width = m->data.extents[2];
    if (starts->count == 0 || (starts->count - 1) * height != index_at(&m->shape, by_columns) ||
        indices->count != m->data.extents[0] || index_at(starts, 0) != 0) {
        return damaged(error);
    }
    for (size_t line = 0, block = 0; line + 1 < starts->count; line++) {
        const size_t end = index_at(starts, line + 1);
        if (end < block || end > indices->count) {
            return damaged(error);
        }
        for (size_t i = block * height * width; i < end * height * width; i++) {
            const size_t major = line * height + i / width % height;
            const size_t minor = index_at(indices, i / width / height) * width + i % width;
            NB_TRY(sparse_add(matrix, by_columns ? minor : major, by_columns ? major : minor,
                              npy_entry(&m->data, i), error));
        }
        block = end;
    }
    return NB_OK;
}

static nb_status add_all(const scipy_matrix *m, sparse *matrix, table *t, nb_error *error) {
    if (m->shape.count != 2) {
        return NB_FAIL(error, NB_BAD_INPUT, "its sparse array does not have two dimensions");
    }
    if (m->shape.part.kind == 'f' || m->places[0].part.kind == 'f' ||
        m->places[1].part.kind == 'f') {
        return damaged(error);
    }
    NB_TRY(sparse_start(matrix, index_at(&m->shape, 0), index_at(&m->shape, 1), m->data.is_complex,
                        t, error));
    t->is_single = m->data.is_single;
    if (strcmp(m->format, "coo") == 0) {
        NB_TRY(add_coordinates(m, matrix, error));
    } else if (strcmp(m->format, "dia") == 0) {
        NB_TRY(add_diagonals(m, matrix, error));
    } else {
        NB_TRY(add_compressed(m, matrix, error));
    }
    return sparse_finish(matrix, error);
}

nb_status table_from_scipy(const scipy_matrix *m, table *t, nb_error *error) {
    sparse matrix = {0};
    const nb_status status = add_all(m, &matrix, t, error);
    free(matrix.listed);
    return status;
}
