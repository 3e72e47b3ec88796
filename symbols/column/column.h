/* A symbol that is given by a finite first column. */
#ifndef SYMBOLS_COLUMN_H
#define SYMBOLS_COLUMN_H

#include <nasbench/plugin.h>

typedef struct column_entry {
    nb_complex value;
    const char *spelling; /* from which nb_scan_complex or a formula read it; null if it is exact */
} column_entry;

/* A whole stencil, or an autocorrelation with both its sides, is seldom meant as a first column. */
void column_warn_if_two_sided(const nb_host *host, const column_entry *entries, size_t count,
                              bool is_typed);
/* Makes a copy of the entries the symbol's state. */
nb_status column_keep(const column_entry *entries, size_t count, nb_symbol_instance *instance,
                      nb_error *error);
void column_close(void *state);
void column_coefficients(const void *state, int64_t n, int64_t count, nb_real *a);
void column_expansions(const void *state, int64_t n, int64_t count, int parts, nb_real *a);

#endif
