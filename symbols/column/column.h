/* A symbol that is given by a finite first column. */
#ifndef SYMBOLS_COLUMN_H
#define SYMBOLS_COLUMN_H

#include <nasbench/plugin.h>

/* Makes a copy of the entries the symbol's state, whose close is then free. */
nb_status column_keep(const nb_real *entries, size_t count, nb_symbol_instance *instance,
                      nb_error *error);
void column_coefficients(const void *state, int64_t n, int64_t count, nb_real *a);

#endif
