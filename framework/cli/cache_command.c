#include "cli/command.h"
#include "reference/cache.h"
#include "report/escape.h"

#include <inttypes.h>

nb_status nb_cache_command(const nb_invocation *invocation, nb_error *error) {
    const char *action = invocation->arguments.operands.items[0];
    const bool clear = strcmp(action, "clear") == 0;
    if (!clear && strcmp(action, "info") != 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "cache takes info or clear, not '%.40s'", action);
    }
    char folder[PATH_MAX];
    nb_cache_default_folder(folder);
    if (folder[0] == '\0') {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "there is no cache: neither XDG_CACHE_HOME nor HOME is set");
    }
    const nb_cache_usage usage = nb_cache_trim(folder, clear ? 0 : INT64_MAX);
    fputs("folder: ", invocation->out);
    nb_write_escaped(invocation->out, NB_PLAIN, folder);
    fprintf(invocation->out, "\nentries: %" PRId64 "\nbytes: %" PRId64 "\nlimit: %" PRId64 "\n",
            usage.entries, usage.bytes, NB_CACHE_CAPACITY);
    return clear && usage.entries > 0
               ? NB_FAIL(error, NB_FAILED, "cannot remove the entries in %s", folder)
               : NB_OK;
}
