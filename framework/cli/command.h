/* What every command gets, and the commands themselves. */
#ifndef NB_CLI_COMMAND_H
#define NB_CLI_COMMAND_H

#include "base/session.h"

typedef struct nb_words {
    const char **items;
    size_t count;
} nb_words;

/* The command line as it was typed. An option that was not given is null. */
typedef struct nb_arguments {
    nb_words operands, symbols, plugin_paths;
    const char *methods, *method, *sizes, *levels, *level, *precond, *window, *index, *reference;
    const char *precision, *format, *out, *output, *timeout, *threads, *tolerance, *vectors;
    const char *language, *problems;
    bool ring, quiet, no_cache, targets, suite, help, version;
    bool owns_symbols; /* they have been rewritten, so that each says if it is a ring */
} nb_arguments;

typedef struct nb_invocation {
    nb_arguments arguments;
    nb_session *session;
    /* Standard output. File descriptor 1 leads to stderr, so that no plugin can spoil results.
     * The driver flushes and checks it. */
    FILE *out;
    const char *command_line; /* quoted for a shell */
} nb_invocation;

/* The driver prints the error, and exits with 1 for NB_FAILED and 2 for the other faults. */
typedef nb_status nb_command(const nb_invocation *invocation, nb_error *error);

nb_command nb_run_command;
nb_command nb_suite_command;
nb_command nb_eig_command;
nb_command nb_list_command;
nb_command nb_speed_command;
nb_command nb_cache_command;
nb_command nb_paper_command;
nb_command nb_report_command;
nb_command nb_new_command;
nb_command nb_check_command;

#endif
