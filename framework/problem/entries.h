/* The entries of a symbol of any kind. */
#ifndef NB_PROBLEM_ENTRIES_H
#define NB_PROBLEM_ENTRIES_H

#include "load/open_symbol.h"

/* NB_BAD_INPUT if the symbol has no matrix of this order. */
nb_status nb_require_order(const nb_open_symbol *symbol, int64_t n, nb_error *error);
/* nb_patterned.entry, for any entry on or below the diagonal. */
nb_status nb_symbol_entry(const nb_open_symbol *symbol, int64_t n, int64_t row, int64_t column,
                          int parts, nb_complex *expansion, nb_error *error);
/* As in "complex entries and blocks". */
nb_error nb_name_kinds(uint32_t kinds);

#endif
