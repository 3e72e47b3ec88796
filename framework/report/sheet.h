/* A table of text, which can be written for a terminal, Markdown, LaTeX or HTML. */
#ifndef NB_REPORT_SHEET_H
#define NB_REPORT_SHEET_H

#include "report/escape.h"

#include <stdbool.h>

typedef struct nb_strings {
    char **items;
    size_t count;
} nb_strings;

/* Takes over the text. */
void nb_strings_add(nb_strings *strings, char *text);
/* The same, but drops a text that is there already. Returns its position. */
size_t nb_strings_intern(nb_strings *strings, char *text);
void nb_strings_free(nb_strings *strings);

typedef enum nb_emphasis {
    NB_USUAL,
    NB_BEST, /* bold, or after a star on a terminal */
    NB_QUIET
} nb_emphasis;

typedef enum nb_layout {
    NB_TABLE,
    NB_COMPACT, /* many narrow columns */
    NB_GLOSSARY /* two label columns: a term, and a text that is folded */
} nb_layout;

/* Owns all its text. The cells run row by row, and the first row is the header. A rule goes above
 * each later row whose first cell is not empty, if `grouped`. */
typedef struct nb_sheet {
    char *title;
    char *caption;
    size_t columns;
    size_t label_columns; /* the leading ones, which are repeated when a wide table is cut up */
    bool grouped;
    nb_layout layout;
    nb_strings cells, notes;
    nb_emphasis *emphases; /* of the first cells; the others are usual */
    size_t emphasis_count;
    nb_strings long_labels;
} nb_sheet;

#define NB_CELL(sheet, ...) nb_strings_add(&(sheet)->cells, nb_must_format(__VA_ARGS__))

#define NB_NOTE(sheet, ...) nb_strings_intern(&(sheet)->notes, nb_must_format(__VA_ARGS__))

/* These add a cell, which is empty for NaN. The conversion is 'e' or 'f'. */
void nb_sheet_time(nb_sheet *sheet, double seconds);
void nb_sheet_number(nb_sheet *sheet, char conversion, int digits, double value);
/* Of the cell that was added last. */
void nb_sheet_emphasise(nb_sheet *sheet, nb_emphasis emphasis);
/* Adds a cell. A label that would crowd out the values becomes "cmd [1]", with a note. */
void nb_sheet_label(nb_sheet *sheet, const char *label);
/* The text of that cell, which the caller frees. Labels are numbered by their place in the list. */
char *nb_short_label(nb_strings *long_labels, const char *label);
void nb_write_sheet(FILE *stream, nb_markup markup, const nb_sheet *sheet);
void nb_sheet_free(nb_sheet *sheet);

#endif
