/* MATLAB's files, of versions 4 to 7.3. */
#include "names.h"
#include "sparse.h"
#include "stack.h"

#include <fcntl.h>
#include <limits.h>
#include <matio.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static nb_status damaged(nb_error *error) {
    return NB_FAIL(error, NB_BAD_INPUT, "it is a .mat file that is cut off or damaged");
}

static bool storage_of(enum matio_types type, storage *s) {
    const bool is_signed =
        type == MAT_T_INT8 || type == MAT_T_INT16 || type == MAT_T_INT32 || type == MAT_T_INT64;
    const bool is_unsigned =
        type == MAT_T_UINT8 || type == MAT_T_UINT16 || type == MAT_T_UINT32 || type == MAT_T_UINT64;
    *s = (storage){.kind = is_signed ? 'i' : 'u', .size = Mat_SizeOf(type)};
    if (type == MAT_T_DOUBLE || type == MAT_T_SINGLE) {
        s->kind = 'f';
    }
    return is_signed || is_unsigned || s->kind == 'f';
}

static nb_complex entry_at(const void *data, bool is_complex, storage s, size_t i) {
    const mat_complex_split_t parts =
        is_complex ? *(const mat_complex_split_t *)data : (mat_complex_split_t){(void *)data, NULL};
    return (nb_complex){storage_read(s, (const char *)parts.Re + i * s.size),
                        is_complex ? storage_read(s, (const char *)parts.Im + i * s.size) : 0};
}

static nb_status read_sparse(const matvar_t *variable, storage s, sparse *matrix, table *t,
                             nb_error *error) {
    const mat_sparse_t *stored = variable->data;
    NB_TRY(
        sparse_start(matrix, variable->dims[0], variable->dims[1], variable->isComplex, t, error));
    for (size_t column = 0; column + 1 < stored->njc; column++) {
        for (size_t i = stored->jc[column];
             i < stored->jc[column + 1] && i < stored->ndata && i < stored->nir; i++) {
            NB_TRY(sparse_add(matrix, stored->ir[i], column,
                              entry_at(stored->data, variable->isComplex, s, i), error));
        }
    }
    return sparse_finish(matrix, error);
}

static nb_status read_variable(const matvar_t *variable, table *t, nb_error *error) {
    storage s;
    if (variable == NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "its variable is cut off or damaged");
    }
    if (variable->class_type < MAT_C_SPARSE || variable->class_type > MAT_C_UINT64 ||
        variable->rank < 2 || variable->data == NULL || !storage_of(variable->data_type, &s)) {
        return NB_FAIL(error, NB_BAD_INPUT, "%.60s is not a vector or a matrix of numbers",
                       variable->name);
    }
    if (variable->rank > 3) {
        return NB_FAIL(error, NB_BAD_INPUT, "it has more than three dimensions");
    }
    if (variable->class_type == MAT_C_SPARSE) {
        sparse matrix = {0};
        const nb_status status = read_sparse(variable, s, &matrix, t, error);
        free(matrix.listed);
        return status;
    }
    const size_t extents[3] = {variable->dims[0], variable->dims[1],
                               variable->rank == 3 ? variable->dims[2] : 1};
    NB_TRY(table_allocate(t, extents[0] * extents[1] * extents[2], 1, variable->isComplex, error));
    t->is_single = variable->class_type == MAT_C_SINGLE || variable->data_type == MAT_T_SINGLE;
    for (size_t i = 0; i < t->rows; i++) {
        const nb_complex z = entry_at(variable->data, variable->isComplex, s, i);
        t->values[i] = z.re;
        if (t->imaginary != NULL) {
            t->imaginary[i] = z.im;
        }
    }
    NB_TRY(table_require_finite(t, error));
    return stack_arrange(t, extents, error);
}

static nb_status read_file(mat_t *file, const char *wanted, table *t, nb_error *error) {
    name_list c = {.wanted = wanted};
    size_t count = 0;
    char *const *names = Mat_GetDir(file, &count);
    /* matio lists a file that HDF5 cannot open as empty, or not at all. */
    if ((names == NULL || count == 0) && Mat_GetVersion(file) == MAT_FT_MAT73) {
        return damaged(error);
    }
    const char *chosen = NULL;
    for (size_t i = 0; names != NULL && i < count; i++) {
        chosen = names[i] != NULL && name_list_consider(&c, names[i], strlen(names[i])) ? names[i]
                                                                                        : chosen;
    }
    NB_TRY(name_list_settle(&c, error));
    matvar_t *variable = Mat_VarRead(file, chosen);
    const nb_status status = read_variable(variable, t, error);
    Mat_VarFree(variable);
    return status;
}

static bool has_complained;

static void note_complaint(int level, const char *message) {
    (void)message;
    has_complained = has_complained || level <= MATIO_LOG_LEVEL_WARNING;
}

static storage word_of(const char *bytes, size_t length) {
    const bool is_old = *bytes != 'M';
    const bool big_endian = is_old ? bytes[2] != 0 : length > 128 && bytes[126] == 'M';
    return (storage){big_endian, 'u', 4};
}

static bool is_hdf5(const char *bytes, size_t length) {
    return *bytes == 'M' && length > 128 &&
           bytes[word_of(bytes, length).big_endian ? 124 : 125] != 1;
}

/* In version 4, with its header. The tens of its type tell the size of an entry. */
static nb_real old_variable_length(storage word, const char *header) {
    static const int sizes[10] = {8, 4, 4, 2, 2, 1};
    return 20 + storage_read(word, header + 16) +
           storage_read(word, header + 4) * storage_read(word, header + 8) *
               (1 + storage_read(word, header + 12)) *
               sizes[storage_read_whole(word, header) / 10 % 10];
}

/* matio pads a variable that is cut off with zeros, so the lengths are checked here. */
static bool is_cut_off(const char *bytes, size_t length) {
    const storage word = word_of(bytes, length);
    const bool is_old = *bytes != 'M';
    nb_real end = is_old ? 0 : 128;
    while (end + (is_old ? 20 : 8) <= length) {
        const char *header = bytes + (size_t)end;
        end += is_old ? old_variable_length(word, header) : 8 + storage_read(word, header + 4);
    }
    return end > length;
}

/* matio takes only a path. HDF5 resolves it, so there it must be that of a real file. */
static nb_status make_copy(const char *bytes, size_t length, char path[PATH_MAX], int *copy,
                           nb_error *error) {
    const char *folder = getenv("TMPDIR");
    folder = folder != NULL && *folder != '\0' ? folder : "/tmp";
    if (is_hdf5(bytes, length)) {
        snprintf(path, PATH_MAX, "%s/nasbench-XXXXXX", folder);
        *copy = mkostemp(path, O_CLOEXEC);
    } else {
        *copy = memfd_create("mat", MFD_CLOEXEC);
        snprintf(path, PATH_MAX, "/proc/self/fd/%d", *copy);
        folder = "memory";
    }
    return *copy >= 0 && write(*copy, bytes, length) == (ssize_t)length
               ? NB_OK
               : NB_FAIL(error, NB_FAILED, "a temporary copy of it cannot be made in %.200s",
                         folder);
}

/* Neither matio nor HDF5 is thread-safe. */
static nb_status read_copy(const char *path, const char *name, table *t, nb_error *error) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    has_complained = false;
    /* Older releases of matio declare the message without const. */
    __extension__ Mat_LogInitFunc("nasbench", (void *)note_complaint);
    mat_t *file = Mat_Open(path, MAT_ACC_RDONLY);
    nb_status status = file != NULL ? read_file(file, name, t, error) : NB_OK;
    if (file == NULL || (status == NB_OK && has_complained)) {
        status = damaged(error);
    }
    if (file != NULL) {
        Mat_Close(file);
    }
    /* matio starts with no logger, and does not tell if it had one. */
    Mat_LogInitFunc("nasbench", NULL);
    pthread_mutex_unlock(&lock);
    return status;
}

nb_status table_from_mat(const char *bytes, size_t length, const char *name, table *t,
                         nb_error *error) {
    if (!is_hdf5(bytes, length) && is_cut_off(bytes, length)) {
        return damaged(error);
    }
    char path[PATH_MAX];
    int copy = -1;
    nb_status status = make_copy(bytes, length, path, &copy, error);
    status = status == NB_OK ? read_copy(path, name, t, error) : status;
    if (copy >= 0) {
        if (is_hdf5(bytes, length)) {
            unlink(path);
        }
        close(copy);
    }
    return status;
}
