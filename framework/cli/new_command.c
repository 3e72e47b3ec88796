#include "base/must.h"
#include "cli/command.h"
#include "load/registry.h"
#include "report/folder.h"
#include "templates.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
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
        write_filled(stream, is_method ? template_method : template_symbol, name);
    }
    NB_WRITE(&folder, "CMakeLists", ".txt", stream) {
        write_filled(stream, template_CMakeLists, name);
    }
    NB_TRY(nb_folder_status(&folder, error));
    write_next_steps(invocation->out, name, is_method);
    return NB_OK;
}
