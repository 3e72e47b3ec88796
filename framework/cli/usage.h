/* The commands and their options, from which come parsing and help. */
#ifndef NB_CLI_USAGE_H
#define NB_CLI_USAGE_H

#include "cli/command.h"

typedef enum nb_option_kind {
    NB_OPTION_FLAG,
    NB_OPTION_VALUE,
    NB_OPTION_REPEATED
} nb_option_kind;

typedef struct nb_option {
    const char *name, *value;
    nb_option_kind kind;
    size_t offset;        /* in nb_arguments */
    const char *commands; /* that take it, each between spaces; null for all */
    const char *help;
} nb_option;

typedef struct nb_usage {
    const char *name;
    nb_command *run; /* null for help */
    size_t least_operands, most_operands;
    const char *synopsis, *summary, *details;
    const char *example; /* or null */
} nb_usage;

/* Another spelling, for the commands that have the option that it stands for. */
typedef struct nb_alias {
    const char *name, *meant;
} nb_alias;

/* All end with a null name. */
extern const nb_alias nb_aliases[];
extern const nb_option nb_options[];
extern const nb_usage nb_usages[];

bool nb_takes_option(const nb_usage *usage, const nb_option *option);
/* A null usage gives the overview. */
void nb_write_help(FILE *stream, const nb_usage *usage);

/* *usage is null for --help without a command. The caller frees the arguments, whatever the
 * outcome. */
nb_status nb_parse_arguments(int count, char **words, const nb_usage **usage,
                             nb_arguments *arguments, nb_error *error);
void nb_arguments_free(nb_arguments *arguments);

#endif
