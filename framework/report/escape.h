/* Keeps users' text text, in each language that reports are written in. Control characters and
 * bytes that are not UTF-8 become question marks. */
#ifndef NB_REPORT_ESCAPE_H
#define NB_REPORT_ESCAPE_H

#include <stdio.h>

typedef enum nb_markup {
    NB_PLAIN,
    NB_MARKDOWN,
    NB_LATEX,
    NB_HTML,
    NB_GNUPLOT, /* for use inside single quotes, where backquotes and macros are inert */
    NB_CSV      /* a whole field, quoted if need be, and never a spreadsheet formula */
} nb_markup;

void nb_write_escaped(FILE *stream, nb_markup markup, const char *text);
enum {
    NB_TERMINAL_WIDTH = 80
};

/* As plain lines that fit a terminal. The first starts at this column, and the others are indented
 * to it. */
void nb_write_folded(FILE *stream, size_t column, const char *text);
/* In characters. */
size_t nb_text_width(const char *text);
/* Valid UTF-8 of at most `width` characters, with "..." if it was cut. The caller frees it. */
char *nb_tidy_text(const char *text, size_t width);

#endif
