/* Arrays as MATLAB and Octave keep them, with the first index running fastest. */
#ifndef FILE_STACK_H
#define FILE_STACK_H

#include "table.h"

/* Sorts a table of one column into the array of these extents: a matrix if the last is 1, and else
 * blocks, as s x s x blocks or as (blocks, s, s). */
nb_status stack_arrange(table *t, const size_t extents[3], nb_error *error);

#endif
