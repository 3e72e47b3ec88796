/* The two-way line to an outside program. */
#ifndef SCRIPT_LINE_H
#define SCRIPT_LINE_H

#include "child.h"

typedef struct line {
    FILE *from, *to; /* null while it is closed */
    int socket;
    child program; /* unless somebody else has started it */
} line;

/* The line stays at its address while it is open. The arguments are start_child's. */
nb_status line_to_program(line *l, const char *command, char *const *arguments, nb_error *error);
/* To a program that listens at a Unix socket. */
nb_status line_to_socket(line *l, const char *path, nb_error *error);
void line_close(line *l);

/* The next line of text that is not blank, cut to the size of a message. */
nb_status line_read(line *l, nb_error *text, nb_error *error);
/* `noun` names one of them in an error. */
nb_status line_read_numbers(line *l, const char *noun, int64_t count, nb_real *numbers,
                            nb_error *error);

#endif
