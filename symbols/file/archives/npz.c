/* A zip archive of .npy files. */
#include "names.h"
#include "scipy.h"

#include <stdlib.h>
#include <zip.h>

typedef struct member {
    char *bytes;
    size_t length;
} member;

typedef struct sparse_format {
    const char *name;
    const char *members[4]; /* in the order of scipy_matrix */
} sparse_format;

/* The caller frees the bytes, whatever the outcome. */
static nb_status unpack(zip_t *archive, const char *name, member *m, nb_error *error) {
    zip_stat_t about;
    if (zip_stat(archive, name, 0, &about) != 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "its member %.100s is missing", name);
    }
    if (about.size > (zip_uint64_t)32 * TABLE_MAX_VALUES) {
        return NB_FAIL(error, NB_BAD_INPUT, "it has more than the limit of %d numbers",
                       TABLE_MAX_VALUES);
    }
    *m = (member){malloc(about.size + 1), about.size};
    zip_file_t *file = m->bytes != NULL ? zip_fopen(archive, name, 0) : NULL;
    /* The checksum is tested by a read at the end. */
    const bool whole = file != NULL &&
                       zip_fread(file, m->bytes, about.size) == (zip_int64_t)about.size &&
                       zip_fread(file, m->bytes + about.size, 1) == 0;
    if (file != NULL) {
        zip_fclose(file);
    }
    return whole ? NB_OK : NB_FAIL(error, NB_BAD_INPUT, "its member %.100s is damaged", name);
}

/* Null unless it has a shape, and a format that is one of SciPy's, in bytes or in UTF-32. */
static const sparse_format *sparse_format_of(zip_t *archive) {
    static const sparse_format formats[] = {
        {"csr", {"shape.npy", "data.npy", "indices.npy", "indptr.npy"}},
        {"csc", {"shape.npy", "data.npy", "indices.npy", "indptr.npy"}},
        {"bsr", {"shape.npy", "data.npy", "indices.npy", "indptr.npy"}},
        {"coo", {"shape.npy", "data.npy", "row.npy", "col.npy"}},
        {"dia", {"shape.npy", "data.npy", "offsets.npy", NULL}}};
    member m = {0};
    nb_error ignored;
    char name[16] = "";
    if (zip_name_locate(archive, "shape.npy", 0) >= 0 &&
        unpack(archive, "format.npy", &m, &ignored) == NB_OK) {
        const char *at = memrchr(m.bytes, '\n', m.length);
        for (size_t used = 0; at != NULL && ++at < m.bytes + m.length && used + 1 < sizeof name;) {
            name[used] = *at;
            used += *at != '\0';
        }
    }
    free(m.bytes);
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (strcmp(name, formats[i].name) == 0) {
            return &formats[i];
        }
    }
    return NULL;
}

static nb_status read_sparse(zip_t *archive, const sparse_format *format, table *t,
                             nb_error *error) {
    scipy_matrix matrix = {.format = format->name};
    npy_array *const arrays[4] = {&matrix.shape, &matrix.data, matrix.places, matrix.places + 1};
    member members[4] = {{0}};
    nb_status status = NB_OK;
    for (size_t i = 0; status == NB_OK && i < 4 && format->members[i] != NULL; i++) {
        status = unpack(archive, format->members[i], &members[i], error);
        if (status == NB_OK) {
            status = npy_open(members[i].bytes, members[i].length, arrays[i], error);
        }
    }
    status = status == NB_OK ? table_from_scipy(&matrix, t, error) : status;
    for (size_t i = 0; i < 4; i++) {
        free(members[i].bytes);
    }
    return status;
}

static nb_status read_archive(zip_t *archive, const char *wanted, table *t, nb_error *error) {
    const bool is_excel = zip_name_locate(archive, "[Content_Types].xml", 0) >= 0 ||
                          zip_name_locate(archive, "xl/workbook.xml", 0) >= 0;
    if (is_excel || zip_name_locate(archive, "content.xml", 0) >= 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "it is %s; save it as CSV",
                       is_excel ? "an Excel workbook (.xlsx)"
                                : "an OpenDocument spreadsheet (.ods)");
    }
    const sparse_format *format = *wanted == '\0' ? sparse_format_of(archive) : NULL;
    if (format != NULL) {
        return read_sparse(archive, format, t, error);
    }
    name_list c = {.wanted = wanted};
    const char *chosen = "";
    for (zip_uint64_t i = 0; i < (zip_uint64_t)zip_get_num_entries(archive, 0); i++) {
        const char *name = zip_get_name(archive, i, 0);
        const size_t length = name != NULL ? strlen(name) : 0;
        if (length > 4 && strcmp(name + length - 4, ".npy") == 0 &&
            name_list_consider(&c, name, length - 4)) {
            chosen = name;
        }
    }
    NB_TRY(name_list_settle(&c, error));
    member m = {0};
    nb_status status = unpack(archive, chosen, &m, error);
    status = status == NB_OK ? table_from_npy(m.bytes, m.length, t, error) : status;
    free(m.bytes);
    return status;
}

nb_status table_from_npz(const char *bytes, size_t length, const char *name, table *t,
                         nb_error *error) {
    zip_source_t *source = zip_source_buffer_create(bytes, length, 0, NULL);
    zip_t *archive = source != NULL ? zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL;
    if (archive == NULL) {
        zip_source_free(source);
        return NB_FAIL(error, NB_BAD_INPUT,
                       "it is binary: a zip archive (.npz or .xlsx) that is cut off or damaged");
    }
    const nb_status status = read_archive(archive, name, t, error);
    zip_discard(archive);
    return status;
}
