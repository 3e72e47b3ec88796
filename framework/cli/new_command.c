#include "base/must.h"
#include "cli/command.h"
#include "load/registry.h"
#include "report/folder.h"
#include "templates.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

#define PLACEHOLDER "PLUGIN_NAME"

static bool is_good_name(const char *name) {
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_' || name[length] == '-') {
        length++;
    }
    return isalpha((unsigned char)name[0]) && name[length] == '\0' && length <= 40;
}

static void write_filled(FILE *stream, const unsigned char *template, const char *name) {
    const char *text = (const char *)template;
    for (const char *at = strstr(text, PLACEHOLDER); at != NULL; at = strstr(text, PLACEHOLDER)) {
        fprintf(stream, "%.*s%s", (int)(at - text), text, name);
        text = at + strlen(PLACEHOLDER);
    }
    fputs(text, stream);
}

static void write_next_steps(FILE *out, const char *name, bool is_method) {
    fprintf(out,
            "Wrote %s/%s.c and %s/CMakeLists.txt. Next:\n"
            "  cmake -S %s -B %s/build && cmake --build %s/build\n"
            "  nasbench check %s/build/%s.so\n",
            name, name, name, name, name, name, name, name);
    fprintf(out,
            is_method
                ? "  nasbench --plugin-path %s/build --methods %s,NAS --symbol fl:2 --n 256..4096\n"
                : "  nasbench --plugin-path %s/build --symbol %s:0.5 --n 256..1024\n",
            name, name);
}

static nb_status write_script(const nb_invocation *invocation, const char *name, bool is_method,
                              nb_error *error) {
    const char *language = invocation->arguments.language;
    const bool is_python = strcasecmp(language, "python") == 0;
    if (!is_python && strcasecmp(language, "octave") != 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "--language takes c, python or octave, not '%.40s'",
                       language);
    }
    if (!is_method) {
        return NB_FAIL(error, NB_BAD_INPUT, "only a method can be in %s; a symbol is in C",
                       language);
    }
    if (!is_python && strchr(name, '-') != NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "the name of an Octave function has no -; use _");
    }
    const char *ending = is_python ? ".py" : ".m";
    char path[64];
    snprintf(path, sizeof path, "%s%s", name, ending);
    struct stat unused;
    if (lstat(path, &unused) == 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "%s exists already", path);
    }
    nb_folder folder = {.path = "."};
    NB_WRITE(&folder, name, ending, stream) {
        write_filled(stream, is_python ? template_method_py : template_method_m, name);
    }
    NB_TRY(nb_folder_status(&folder, error));
    fprintf(invocation->out,
            "Wrote %s, which needs %s. Next:\n"
            "  nasbench check %s\n"
            "  nasbench --methods %s,NAS --symbol fl:2 --n 256..4096\n",
            path, is_python ? "python3 with NumPy" : "Octave", path, path);
    return NB_OK;
}

nb_status nb_new_command(const nb_invocation *invocation, nb_error *error) {
    const char *kind = invocation->arguments.operands.items[0];
    const char *name = invocation->arguments.operands.items[1];
    const bool is_method = strcmp(kind, "method") == 0;
    if (!is_method && strcmp(kind, "symbol") != 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "new takes method or symbol, not '%.40s'", kind);
    }
    if (!is_good_name(name)) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "a name is a letter, then up to 39 letters, digits, _ or -; '%.60s' is not",
                       name);
    }
    const char *language = invocation->arguments.language;
    if (language != NULL && strcasecmp(language, "c") != 0) {
        return write_script(invocation, name, is_method, error);
    }
    if (mkdir(name, 0777) != 0) {
        return errno == EEXIST
                   ? NB_FAIL(error, NB_BAD_INPUT, "%s exists already", name)
                   : NB_FAIL(error, NB_FAILED, "cannot make %s: %s", name, strerror(errno));
    }
    const nb_loaded *namesake = NULL;
    const char *unused = NULL;
    if (nb_registry_find(invocation->session->registry, is_method ? NB_KIND_METHOD : NB_KIND_SYMBOL,
                         name, &namesake, &unused, error) == NB_OK) {
        NB_WARN(invocation->session, "yours will hide the %s %s", kind, namesake->plugin.name);
    }
    nb_folder folder = {.path = name};
    NB_WRITE(&folder, name, ".c", stream) {
        write_filled(stream, is_method ? template_method_c : template_symbol_c, name);
    }
    NB_WRITE(&folder, "CMakeLists", ".txt", stream) {
        write_filled(stream, template_CMakeLists_txt, name);
    }
    NB_TRY(nb_folder_status(&folder, error));
    write_next_steps(invocation->out, name, is_method);
    return NB_OK;
}
