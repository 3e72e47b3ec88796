#ifndef NB_BASE_INPUT_H
#define NB_BASE_INPUT_H

#include <nasbench/plugin.h>

/* nb_host.read_input */
nb_status nb_read_input(const nb_host *host, const char *path, size_t max_bytes, char **bytes,
                        size_t *length, nb_error *error);

#endif
