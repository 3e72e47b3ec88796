#include "reference/cache.h"

#include "base/text.h"
#include "base/whole_file.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define ENDING ".spectrum"

/* The file is this header, then the bytes. */
typedef struct header {
    nb_key checksum;
    double seconds;
} header;

void nb_cache_default_folder(char folder[PATH_MAX]) {
    const char *cache = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    folder[0] = '\0';
    /* The XDG specification says to ignore a relative path. */
    if (cache != NULL && cache[0] == '/') {
        snprintf(folder, PATH_MAX, "%s/nasbench", cache);
    } else if (home != NULL && home[0] == '/') {
        snprintf(folder, PATH_MAX, "%s/.cache/nasbench", home);
    }
}

static void entry_path(const nb_session *session, nb_key key, char path[PATH_MAX]) {
    snprintf(path, PATH_MAX, "%s/%016" PRIx64 "%016" PRIx64 ENDING, session->cache_folder,
             key.high64, key.low64);
}

static nb_key checksum(nb_key key, nb_shelved entry) {
    return nb_key_with(nb_key_with(key, entry.bytes, entry.size), &entry.seconds,
                       sizeof entry.seconds);
}

bool nb_cache_read(const nb_session *session, nb_key key, void *bytes, size_t size,
                   double *seconds) {
    char path[PATH_MAX];
    entry_path(session, key, path);
    FILE *file = session->cache_folder[0] != '\0' ? fopen(path, "rbe") : NULL;
    if (file == NULL) {
        return false;
    }
    header head = {0};
    const bool whole =
        fread(&head, sizeof head, 1, file) == 1 && fread(bytes, size, 1, file) == 1 &&
        XXH128_isEqual(head.checksum, checksum(key, (nb_shelved){bytes, size, head.seconds}));
    *seconds = head.seconds;
    futimens(fileno(file), NULL);
    fclose(file);
    return whole;
}

void nb_cache_write(nb_session *session, nb_key key, nb_shelved entry) {
    if (session->cache_folder[0] == '\0') {
        return;
    }
    char path[PATH_MAX];
    entry_path(session, key, path);
    nb_error error;
    nb_whole_file file;
    nb_status status = nb_make_folders(session->cache_folder, 0700, &error);
    if (status == NB_OK) {
        status = nb_whole_file_open(&file, path, &error);
    }
    if (status == NB_OK) {
        const header head = {checksum(key, entry), entry.seconds};
        fwrite(&head, sizeof head, 1, file.stream);
        fwrite(entry.bytes, entry.size, 1, file.stream);
        status = nb_whole_file_commit(&file, &error);
    }
    if (status == NB_OK) {
        nb_cache_trim(session->cache_folder, NB_CACHE_CAPACITY);
    } else {
        NB_WARN(session, "cannot write to the cache in %s (%s); going on without it",
                session->cache_folder, strrchr(error.message, ':') + 2);
    }
}

typedef struct listed {
    const char *name;
    struct stat status;
} listed;

static int is_entry(const struct dirent *entry) {
    return nb_ends_with(entry->d_name, ENDING);
}

static int newest_first(const void *left, const void *right) {
    const struct timespec a = ((const listed *)left)->status.st_mtim;
    const struct timespec b = ((const listed *)right)->status.st_mtim;
    return a.tv_sec != b.tv_sec ? (a.tv_sec < b.tv_sec) - (a.tv_sec > b.tv_sec)
                                : (a.tv_nsec < b.tv_nsec) - (a.tv_nsec > b.tv_nsec);
}

nb_cache_usage nb_cache_trim(const char *folder, int64_t capacity) {
    nb_cache_usage usage = {0, 0};
    struct dirent **names = NULL;
    const int count = scandir(folder, &names, is_entry, NULL);
    const int directory = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    listed *entries = count > 0 ? calloc((size_t)count, sizeof *entries) : NULL;
    size_t found = 0;
    for (int i = 0; entries != NULL && i < count; i++) {
        entries[found].name = names[i]->d_name;
        found += fstatat(directory, names[i]->d_name, &entries[found].status, 0) == 0;
    }
    if (found > 0) {
        qsort(entries, found, sizeof *entries, newest_first);
    }
    for (size_t i = 0; i < found; i++) {
        const bool fits = capacity > 0 && usage.bytes + entries[i].status.st_size <= capacity;
        if (fits || unlinkat(directory, entries[i].name, 0) != 0) {
            usage.entries++;
            usage.bytes += entries[i].status.st_size;
        }
    }
    for (int i = 0; i < count; i++) {
        free(names[i]);
    }
    free(names);
    free(entries);
    if (directory >= 0) {
        close(directory);
    }
    return usage;
}
