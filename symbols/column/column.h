/* A symbol that is given by a finite first column. */
#ifndef SYMBOLS_COLUMN_H
#define SYMBOLS_COLUMN_H

#include <nasbench/plugin.h>

typedef struct column_entry {
    nb_real value;
    const char *spelling; /* from which nb_scan_number read it; null if the value is exact */
} column_entry;

/* Makes a copy of the entries the symbol's state. */
nb_status column_keep(const column_entry *entries, size_t count, nb_symbol_instance *instance,
                      nb_error *error);
void column_close(void *state);
void column_coefficients(const void *state, int64_t n, int64_t count, nb_real *a);
void column_expansions(const void *state, int64_t n, int64_t count, int parts, nb_real *a);

#endif
