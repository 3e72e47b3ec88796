#include "base/whole_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static nb_status cannot_write(const char *path, nb_error *error) {
    return NB_FAIL(error, NB_FAILED, "cannot write %s: %s", path, strerror(errno));
}

static int open_draft(nb_whole_file *file) {
    static atomic_uint serial;
    char copy[PATH_MAX];
    memcpy(copy, file->path, sizeof copy);
    const char *folder = dirname(copy);
    snprintf(file->draft, sizeof file->draft, "%s/.nasbench-%ld-%u", folder, (long)getpid(),
             atomic_fetch_add(&serial, 1));
    const int descriptor = access("/proc/self/fd", X_OK) == 0
                               ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666)
                               : -1;
    file->nameless = descriptor >= 0;
    return file->nameless ? descriptor
                          : open(file->draft, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
}

nb_status nb_whole_file_open(nb_whole_file *file, const char *path, nb_error *error) {
    *file = (nb_whole_file){0};
    if (strlen(path) + 64 >= sizeof file->path) {
        errno = ENAMETOOLONG;
        return cannot_write(path, error);
    }
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    const bool in_place = exists && !S_ISREG(old.st_mode);
    if (in_place || realpath(path, file->path) == NULL) {
        snprintf(file->path, sizeof file->path, "%s", path);
    }
    const int descriptor = in_place ? open(path, O_WRONLY | O_CLOEXEC) : open_draft(file);
    if (descriptor < 0) {
        return cannot_write(path, error);
    }
    if (exists && !in_place) {
        fchmod(descriptor, old.st_mode & 0777);
    }
    file->stream = fdopen(descriptor, "w");
    if (file->stream == NULL) {
        close(descriptor);
        return cannot_write(path, error);
    }
    return NB_OK;
}

static bool name_draft(nb_whole_file *file) {
    char handle[64];
    snprintf(handle, sizeof handle, "/proc/self/fd/%d", fileno(file->stream));
    unlink(file->draft);
    return linkat(AT_FDCWD, handle, AT_FDCWD, file->draft, AT_SYMLINK_FOLLOW) == 0;
}

nb_status nb_whole_file_commit(nb_whole_file *file, nb_error *error) {
    bool written = fflush(file->stream) == 0 && !ferror(file->stream);
    written = written && (!file->nameless || name_draft(file));
    if (written) {
        written = fclose(file->stream) == 0;
        file->stream = NULL;
    }
    if (written && (file->draft[0] == '\0' || rename(file->draft, file->path) == 0)) {
        return NB_OK;
    }
    const nb_status status = cannot_write(file->path, error);
    nb_whole_file_abandon(file);
    return status;
}

void nb_whole_file_abandon(nb_whole_file *file) {
    if (file->stream != NULL) {
        fclose(file->stream);
        file->stream = NULL;
    }
    if (file->draft[0] != '\0') {
        unlink(file->draft);
    }
}

/* Returns the name within that folder. */
static const char *find_folder(const char *path, struct stat *folder) {
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    char text[PATH_MAX + 1];
    snprintf(text, sizeof text, "%.*s.", (int)(name - path), path);
    return stat(text, folder) == 0 ? name : NULL;
}

bool nb_whole_files_collide(const nb_whole_file *a, const nb_whole_file *b) {
    struct stat folders[2];
    const char *names[2] = {find_folder(a->path, &folders[0]), find_folder(b->path, &folders[1])};
    return a->draft[0] != '\0' && names[0] != NULL && names[1] != NULL &&
           strcmp(names[0], names[1]) == 0 && folders[0].st_dev == folders[1].st_dev &&
           folders[0].st_ino == folders[1].st_ino;
}

nb_status nb_make_folders(const char *path, mode_t mode, nb_error *error) {
    char partial[PATH_MAX];
    const size_t length = strlen(path);
    int cause = length == 0 ? ENOENT : ENAMETOOLONG;
    for (size_t end = 1; end <= length && length < sizeof partial; end++) {
        if (path[end] == '/' || path[end] == '\0') {
            snprintf(partial, end + 1, "%s", path);
            cause = mkdir(partial, mode) == 0 || errno == EEXIST ? ENOTDIR : errno;
        }
    }
    struct stat made;
    if (stat(path, &made) == 0 && S_ISDIR(made.st_mode)) {
        return NB_OK;
    }
    return NB_FAIL(error, NB_FAILED, "cannot make the folder %s: %s", path, strerror(cause));
}
