/* Which first column the numbers of a file stand for. */
#ifndef FILE_LAYOUT_H
#define FILE_LAYOUT_H

#include "table.h"

typedef struct layout {
    strip column;
    /* For a whole matrix: how far it is from Toeplitz, in one entry and in norm. */
    nb_real largest_gap, norm_of_gaps;
    bool depends_on_lines; /* a line that is missing would shift the entries */
    const char *doubt;     /* or null */
} layout;

/* Takes one row or one column, either with an index beside it, a column that is wrapped over lines,
 * a Hermitian Toeplitz matrix, or all of an array of blocks. It fails if none fits, or if two fit
 * and disagree. */
nb_status layout_find(const table *t, layout *found, nb_error *error);
/* Takes any square matrix, by its first column. */
nb_status layout_find_square(const table *t, layout *found, nb_error *error);
/* For rows of equal length that end with a shorter one: `count` values in all. It makes the table
 * one row, or a square matrix. False if they rather look like a table that was cut off. */
bool layout_unwrap(table *t, size_t count);

#endif
