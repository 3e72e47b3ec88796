/* The lines of a text that hold data, without comments, titles and brackets. */
#ifndef FILE_ROWS_H
#define FILE_ROWS_H

#include "table.h"

typedef struct row {
    const char *text;
    size_t line;
} row;

typedef struct rows {
    row *items;
    size_t count;
    const char *header;    /* the last title line; empty if there is none */
    size_t doubtful_title; /* a title line that may be a value; 0 if there is none */
    size_t empty_line;     /* the first one inside the data, unless they are evenly spaced; or 0 */
    bool bracketed;
    bool may_wrap; /* one list in brackets, whose line breaks may mean nothing */
} rows;

/* Rewrites (1+2j), 1 + 2im and, if in_pairs, Octave's (1,2), as 1+2i. */
void join_complex_numbers(char *line, bool in_pairs);

/* Rewrites the text, to which the rows point. The caller frees the items, whatever the outcome.
 * A name that is not empty picks a variable from a file of Octave's. */
nb_status rows_find(char *text, const char *name, rows *found, nb_error *error);

typedef enum comma_role {
    COMMA_SEPARATES,
    COMMA_IS_DECIMAL
} comma_role;

/* The caller frees the table, whatever the outcome. */
nb_status table_from_rows(const rows *source, comma_role role, table *t, nb_error *error);

#endif
