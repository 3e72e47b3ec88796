/* The readers of .npz and .mat are in a module of their own, since HDF5 alone would double the time
 * that every command takes to start. */
#include "formats.h"

#include <dlfcn.h>
#include <limits.h>
#include <string.h>

/* Version 4 has no magic. It starts with five words: a type in decimal digits, the rows, the
 * columns, whether it is complex, and the length of the name that follows. */
static bool is_old_mat(const char *bytes, size_t length, bool big_endian) {
    const storage word = {big_endian, 'u', 4};
    if (length < 22) {
        return false;
    }
    const uint64_t type = storage_read_whole(word, bytes) - (big_endian ? 1000 : 0);
    const uint64_t name = storage_read_whole(word, bytes + 16);
    return type <= 52 && type % 10 <= 2 && storage_read_whole(word, bytes + 12) <= 1 && name > 1 &&
           name <= length - 20 && strnlen(bytes + 20, name) == name - 1;
}

bool is_archive(const char *bytes, size_t length) {
    return strncmp(bytes, "PK\x03\x04", 4) == 0 || is_old_mat(bytes, length, false) ||
           is_old_mat(bytes, length, true) ||
           (strncmp(bytes, "MATLAB ", 7) == 0 &&
            memmem(bytes, length < 32 ? length : 32, "MAT-file", 8) != NULL);
}

nb_status table_from_archive(const char *bytes, size_t length, const char *name, table *t,
                             nb_error *error) {
    static const char anchor = 0;
    Dl_info here = {0};
    dladdr(&anchor, &here);
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%.*s/readers/archives.so",
             (int)(strrchr(here.dli_fname, '/') - here.dli_fname), here.dli_fname);
    void *module = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    const void *address =
        module != NULL ? dlsym(module, *bytes == 'P' ? "table_from_npz" : "table_from_mat") : NULL;
    if (address == NULL) {
        return NB_FAIL(error, NB_FAILED, "its reader cannot be loaded (%s)", dlerror());
    }
    archive_reader *reader = NULL;
    memcpy(&reader, &address, sizeof reader);
    return reader(bytes, length, name, t, error);
}
