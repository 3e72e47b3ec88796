/* The tables' own notation, which is ASCII on a terminal, as mathematics in LaTeX and HTML. */
#ifndef NB_REPORT_TYPESET_H
#define NB_REPORT_TYPESET_H

#include "report/escape.h"

/* nb_write_escaped, but for (n+1)^k error, <=, >=, 1..n and microseconds. */
void nb_write_typeset(FILE *stream, nb_markup markup, const char *text);

#endif
