/* The readers of .npz and .mat are in a module of their own, since HDF5 alone would double the time
 * that every command takes to start. */
#include "formats.h"

#include <dlfcn.h>
#include <limits.h>
#include <string.h>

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
