/* An entry as it was typed: a number, or a formula without variables. */
#ifndef SYMBOLS_SPELLING_H
#define SYMBOLS_SPELLING_H

#include "tiles.h"

#include <nasbench/ball.h>

/* The entry with all its digits. */
void spelling_read(tile_entry entry, acb_t ball);

#endif
