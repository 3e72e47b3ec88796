/* An entry as it was typed: a number, or a formula without variables. */
#ifndef SYMBOLS_SPELLING_H
#define SYMBOLS_SPELLING_H

#include "tiles.h"

#include <nasbench/ball.h>

/* Reads the entry that the text starts with. Returns what follows it; or null, with the cause. */
const char *spelling_scan(const char *text, nb_complex *value, nb_error *cause);
/* The entry with all its digits. */
void spelling_read(tile_entry entry, acb_t ball);

#endif
