#include "runners.h"

#include <dlfcn.h>
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct language {
    const char *ending;
    const char *variable; /* of the environment, which replaces the interpreter */
    const char *interpreter, *options;
} language;

static const language languages[] = {
    {".py", "NASBENCH_PYTHON", "python3", "-B"},
    {".m", "NASBENCH_OCTAVE", "octave-cli", "--quiet --no-history"},
    {0},
};

static char own_path[PATH_MAX];

/* On loading, since the path may be relative to a folder that the host then leaves. */
__attribute__((constructor)) static void find_own_path(void) {
    Dl_info module;
    if (dladdr(languages, &module) == 0 || realpath(module.dli_fname, own_path) == NULL) {
        own_path[0] = '\0';
    }
}

static nb_status find_language(const char *path, const language **found, nb_error *error) {
    const char *ending = strrchr(path, '.');
    for (*found = languages; ending != NULL && (*found)->ending != NULL; ++*found) {
        if (strcmp(ending, (*found)->ending) == 0) {
            return NB_OK;
        }
    }
    return NB_FAIL(error, NB_BAD_INPUT,
                   "%.200s ends in neither .py nor .m; other programs take run=", path);
}

static nb_status read_levels(const char *text, int *levels, nb_error *error) {
    static const char key[] = "levels:";
    const char *comment = text + strspn(text, "#% ");
    if ((*text != '#' && *text != '%') || strncmp(comment, key, strlen(key)) != 0) {
        return NB_OK;
    }
    char *end = NULL;
    const long count = strtol(comment + strlen(key), &end, 10);
    if (end == comment + strlen(key) || count < 0 || count > MAX_LEVELS) {
        return NB_FAIL(error, NB_BAD_INPUT, "its comment 'levels:' needs a number from 0 to %d",
                       MAX_LEVELS);
    }
    *levels = (int)count;
    return NB_OK;
}

nb_status inspect_file(const char *path, int *levels, nb_error *error) {
    const language *unused = NULL;
    NB_TRY(find_language(path, &unused, error));
    FILE *file = fopen(path, "re");
    if (file == NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "cannot read %.200s: %s", path, strerror(errno));
    }
    char *text = NULL;
    size_t capacity = 0;
    nb_status status = NB_OK;
    while (status == NB_OK && getline(&text, &capacity, file) >= 0) {
        status = read_levels(text, levels, error);
    }
    free(text);
    fclose(file);
    return status;
}

nb_status line_to_file(line *l, const char *path, nb_error *error) {
    const language *spoken = NULL;
    NB_TRY(find_language(path, &spoken, error));
    const char *chosen = secure_getenv(spoken->variable);
    char command[PATH_MAX];
    char runner[PATH_MAX];
    char copy[PATH_MAX];
    snprintf(command, sizeof command, "\"%s\" %s",
             chosen != NULL && *chosen != '\0' ? chosen : spoken->interpreter, spoken->options);
    memcpy(copy, own_path, sizeof copy);
    snprintf(runner, sizeof runner, "%s/../../share/nasbench/runners/runner%s", dirname(copy),
             spoken->ending);
    snprintf(copy, sizeof copy, "%s", path);
    return line_to_program(l, command, (char *[]){runner, copy, NULL}, error);
}
