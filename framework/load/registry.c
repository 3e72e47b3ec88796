#include "load/registry.h"

#include "base/machine.h"
#include "base/text.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/auxv.h>
#include <unistd.h>

static const nb_loaded *named(const nb_registry *registry, nb_kind kind, const char *name,
                              size_t length) {
    for (const nb_loaded *loaded = registry->first; loaded != NULL; loaded = loaded->next) {
        if (loaded->plugin.kind == kind && strlen(loaded->plugin.name) == length &&
            strncasecmp(loaded->plugin.name, name, length) == 0) {
            return loaded;
        }
    }
    return NULL;
}

/* Takes over the plugin. */
static void add_plugin(nb_session *session, nb_registry *registry, nb_loaded *loaded) {
    const char *name = loaded->plugin.name;
    const nb_loaded *earlier = named(registry, loaded->plugin.kind, name, strlen(name));
    if (earlier != NULL) {
        if (strcmp(earlier->path, loaded->path) != 0) {
            NB_WARN(session, "%s comes from %s, which hides %s", name, earlier->path, loaded->path);
        }
        nb_loaded_free(loaded);
        return;
    }
    nb_loaded **place = &registry->first;
    while (*place != NULL && strcasecmp((*place)->plugin.name, name) < 0) {
        place = &(*place)->next;
    }
    loaded->next = *place;
    *place = loaded;
}

static void add_file(nb_session *session, nb_registry *registry, const char *path) {
    nb_error error;
    nb_loaded *loaded = NULL;
    if ((registry->probe != NULL && registry->probe(path, &error) != NB_OK) ||
        nb_load_plugin(path, &loaded, &error) != NB_OK) {
        NB_WARN(session, "ignoring %s: %s", path, error.message);
        return;
    }
    add_plugin(session, registry, loaded);
}

static int is_shared_object(const struct dirent *entry) {
    return entry->d_name[0] != '.' && nb_ends_with(entry->d_name, ".so");
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static nb_status add_folder(nb_session *session, nb_registry *registry, const char *folder,
                            nb_error *error) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_shared_object, by_name);
    if (count < 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "cannot read the plugin folder %s: %s", folder,
                       strerror(errno));
    }
    for (int i = 0; i < count; i++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%s", folder, entries[i]->d_name);
        add_file(session, registry, path);
        free(entries[i]);
    }
    free(entries);
    return NB_OK;
}

static char built_in_folder[PATH_MAX];

/* ../lib/nasbench, seen from the program or the library that holds this code. It is found on
 * loading, while a relative path to the library still holds. */
__attribute__((constructor)) static void find_built_in_folder(void) {
    static const char anchor = 0;
    Dl_info here = {0};
    Dl_info program = {0};
    dladdr(&anchor, &here);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel hands this address over as a number */
    dladdr((const void *)getauxval(AT_PHDR), &program);
    char module[PATH_MAX] = "";
    const char *name = here.dli_fbase == program.dli_fbase ? "/proc/self/exe" : here.dli_fname;
    if (realpath(name, module) == NULL) {
        snprintf(module, sizeof module, "%s", name);
    }
    snprintf(built_in_folder, PATH_MAX, "%s/../lib/nasbench", dirname(module));
}

const char *nb_built_in_folder(void) {
    return built_in_folder;
}

/* They are read once in a process, since that takes longer than a small problem does. */
static nb_status add_built_ins(nb_session *session, nb_error *error) {
    static nb_loaded *_Atomic known;
    if (known == NULL) {
        nb_registry found = {0};
        nb_loaded *none = NULL;
        if (add_folder(session, &found, built_in_folder, error) != NB_OK) {
            NB_WARN(session, "%s", error->message);
        }
        if (!atomic_compare_exchange_strong(&known, &none, found.first)) {
            nb_registry_clear(&found);
        }
    }
    if (session->registry->first == NULL) {
        session->registry->borrowed = session->registry->first = known;
        return NB_OK;
    }
    for (const nb_loaded *loaded = known; loaded != NULL; loaded = loaded->next) {
        nb_loaded *copy = NULL;
        NB_TRY(nb_load_plugin(loaded->path, &copy, error));
        add_plugin(session, session->registry, copy);
    }
    return NB_OK;
}

nb_status nb_registry_scan(nb_session *session, const char *const *folders, size_t count,
                           nb_error *error) {
    /* GMP and FFTW end the process when they cannot allocate. */
    if (nb_address_space_left() < 64e6) {
        return NB_FAIL(error, NB_FAILED, "the memory cap (ulimit) leaves under 64 MB to work in");
    }
    for (size_t i = 0; i < count; i++) {
        NB_TRY(add_folder(session, session->registry, folders[i], error));
    }
    char folder[PATH_MAX];
    const char *list = secure_getenv("NASBENCH_PLUGIN_PATH");
    while (list != NULL && *list != '\0') {
        /* An empty entry does not mean the current folder. */
        const size_t length = strcspn(list, ":");
        snprintf(folder, sizeof folder, "%.*s", (int)length, list);
        if (length > 0 && add_folder(session, session->registry, folder, error) != NB_OK) {
            NB_WARN(session, "NASBENCH_PLUGIN_PATH: %s", error->message);
        }
        list += length + (list[length] == ':');
    }
    return add_built_ins(session, error);
}

void nb_registry_clear(nb_registry *registry) {
    while (registry->first != registry->borrowed) {
        nb_loaded *next = registry->first->next;
        nb_loaded_free(registry->first);
        registry->first = next;
    }
}

size_t nb_registry_count(const nb_registry *registry) {
    size_t count = 0;
    for (const nb_loaded *loaded = registry->first; loaded != NULL; loaded = loaded->next) {
        count++;
    }
    return count;
}

nb_status nb_registry_find(const nb_registry *registry, nb_kind kind, const char *spec,
                           const nb_loaded **found, const char **arguments, nb_error *error) {
    const size_t length = strcspn(spec, ":");
    *arguments = spec + length + (spec[length] == ':');
    *found = named(registry, kind, spec, length);
    if (*found != NULL) {
        return NB_OK;
    }
    const char *noun = kind == NB_KIND_SYMBOL ? "symbol" : "method";
    if (kind == NB_KIND_METHOD && named(registry, kind, spec, strcspn(spec, ",")) != NULL) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "'%.60s' is several methods, but only one can be used here", spec);
    }
    nb_guess guess = {.word = spec, .length = strcspn(spec, ":(= ")};
    for (const nb_loaded *loaded = registry->first; loaded != NULL; loaded = loaded->next) {
        if (loaded->plugin.kind == kind) {
            nb_guess_try(&guess, loaded->plugin.name);
        }
    }
    nb_explain(error, "unknown %s '%.*s'", noun, length < 60 ? (int)length : 60, spec);
    if (kind == NB_KIND_SYMBOL && access(spec, R_OK) == 0) {
        guess.best = spec;
        nb_append_guess(error, &guess, "file:");
    } else {
        nb_append_guess(error, &guess, "");
    }
    nb_append(error, "; the %ss are", noun);
    const char *separator = " ";
    for (const nb_loaded *loaded = registry->first; loaded != NULL; loaded = loaded->next) {
        if (loaded->plugin.kind == kind) {
            nb_append(error, "%s%s", separator, loaded->plugin.name);
            separator = ", ";
        }
    }
    return NB_BAD_INPUT;
}
