/* Runs an outside program, without a shell. */
#ifndef CMD_CHILD_H
#define CMD_CHILD_H

#include <nasbench/plugin.h>

#include <sys/types.h>

typedef struct child {
    pid_t keeper; /* 0 if none runs */
    int lifeline;
    char name[256];
} child;

/* Splits the command at blanks, keeping quoted parts whole. `arguments` is null, or up to two more
 * words and then a null. */
nb_status start_child(const char *command, char *const *arguments, int input, int output,
                      child *started, nb_error *error);
/* Waits for its end, and fails unless that is an exit with 0. */
nb_status await_child(child *started, nb_error *error);
/* Ends it, if it runs, with all that it has started. */
void stop_child(child *started);

/* Starts it and waits. Its standard input and output are the two files, which are rewound. */
nb_status run_child(const char *command, FILE *input, FILE *output, nb_error *error);

#endif
