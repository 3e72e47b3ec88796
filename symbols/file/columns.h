/* Tables whose columns are lags, values, or the real and imaginary parts of values. */
#ifndef FILE_COLUMNS_H
#define FILE_COLUMNS_H

#include "table.h"

/* The last title and the last comment before the data; empty if there is none. */
typedef struct heading {
    const char *title, *comment;
} heading;

/* If the heading names the columns, this makes the table the one column that they stand for. */
nb_status columns_follow_heading(table *t, heading above, nb_error *error);

/* True for re im or k re im with a first imaginary part of 0. */
bool columns_may_be_parts(const table *t);

/* The same by the numbers alone, for a table that was refused with this error. *doubt says how it
 * was read. If no reading fits, the error stays; if two do, it gains how to choose. */
nb_status columns_guess(table *t, heading above, const char **doubt, nb_error *error);

#endif
