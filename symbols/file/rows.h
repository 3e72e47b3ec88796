/* The lines of a text that hold data, without comments, titles and brackets. */
#ifndef FILE_ROWS_H
#define FILE_ROWS_H

#include "table.h"

enum {
    LONGEST_NUMBER = 400
};

typedef struct row {
    char *text;
    size_t line;
} row;

typedef struct rows {
    row *items;
    size_t count;
    const char *header;    /* the last title line; empty if there is none */
    const char *comment;   /* the last one before the data, likewise */
    size_t doubtful_blank; /* a line whose two numbers may be one, as in 1 +2j; or 0 */
    size_t doubtful_title; /* a title line that may be a value; 0 if there is none */
    size_t empty_line;     /* the first one inside the data, unless they are evenly spaced; or 0 */
    size_t layers;         /* of an array in brackets that are three deep; else 0 */
    bool is_from_numpy;    /* complex numbers that are lined up as it prints them */
    bool bracketed;
    bool may_wrap; /* one list in brackets, whose line breaks may mean nothing */
} rows;

/* Rewrites the text, to which the rows point. The caller frees the items, whatever the outcome. */
nb_status rows_find(char *text, rows *found, nb_error *error);

typedef enum comma_role {
    COMMA_SEPARATES,
    COMMA_IS_DECIMAL
} comma_role;

/* The caller frees the table, whatever the outcome. */
nb_status table_from_rows(const rows *source, comma_role role, table *t, nb_error *error);

#endif
