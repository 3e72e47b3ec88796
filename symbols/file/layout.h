/* Which matrix the numbers of a file stand for. */
#ifndef FILE_LAYOUT_H
#define FILE_LAYOUT_H

#include "matrix.h"

typedef struct layout {
    matrix matrix;
    bool is_ambiguous;     /* it was refused for having two readings */
    bool depends_on_lines; /* a line that is missing would shift the entries */
    const char *doubt;     /* or null */
} layout;

/* Takes one row or one column, either with an index beside it, a column that is wrapped over lines,
 * a Hermitian matrix, or all of an array of blocks. It fails if none fits, or if two fit
 * and disagree. */
nb_status layout_find(const table *t, layout *found, nb_error *error);
/* Takes any square matrix. */
nb_status layout_find_square(const table *t, layout *found, nb_error *error);
/* For rows of equal length that end with a shorter one: `count` values in all. It makes the table
 * one row, or a square matrix. False if they rather look like a table that was cut off. */
bool layout_unwrap(table *t, size_t count);

#endif
