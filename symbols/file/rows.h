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
    size_t doubtful_title; /* a title line that ends in a number; 0 if there is none */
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
