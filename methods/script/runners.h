/* A user's function in a file, and the shipped runner that speaks the protocol for it. */
#ifndef SCRIPT_RUNNERS_H
#define SCRIPT_RUNNERS_H

#include "line.h"

enum {
    MAX_LEVELS = 64
};

/* Fails if it cannot be run. A comment such as "# levels: 5" sets *levels. */
nb_status inspect_file(const char *path, int *levels, nb_error *error);
nb_status line_to_file(line *l, const char *path, nb_error *error);

#endif
