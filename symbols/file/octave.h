/* Octave's text format: for each variable, comments with its name, type and sizes; then numbers. */
#ifndef FILE_OCTAVE_H
#define FILE_OCTAVE_H

#include "table.h"

/* Blanks out all but the variable of this name, and keeps the line numbers. Without a name, the
 * text must not have two variables. */
nb_status octave_keep_variable(char *text, const char *name, nb_error *error);

/* NB_NOT_APPLICABLE if the text just lists its rows. The caller frees the table. */
nb_status table_from_octave(char *text, table *t, nb_error *error);

#endif
