/* Symbols that are given by a finite first column, of numbers or of blocks. */
#ifndef SYMBOLS_COLUMN_H
#define SYMBOLS_COLUMN_H

#include "tiles.h"

/* Reads numbers or formulas with commas between them, and adds to *count. Returns what follows;
 * or null, with the cause. */
const char *column_scan(const char *text, tile_entry *entries, size_t *count, nb_error *cause);
/* A whole stencil, or an autocorrelation with both its sides, is seldom meant as a first column. */
void column_warn_if_two_sided(const nb_host *host, const tile_entry *entries, size_t count,
                              bool is_typed);
/* Makes a copy of `count` blocks, each row by row, the symbol's state. */
nb_status column_keep(const tile_entry *entries, size_t count, size_t block_size,
                      nb_symbol_instance *instance, nb_error *error);

#endif
