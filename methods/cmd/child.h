/* Runs an outside program, without a shell. */
#ifndef CMD_CHILD_H
#define CMD_CHILD_H

#include <nasbench/plugin.h>

/* Splits the command at blanks, keeping quoted parts whole, and waits for it to end. Its standard
 * input and output are the two files, which are rewound. */
nb_status run_child(const char *command, FILE *input, FILE *output, nb_error *error);

#endif
