/* Numbers as other programs spell them. */
#ifndef FILE_NOTATION_H
#define FILE_NOTATION_H

#include "formats.h"
#include "rows.h"

/* True if a cell of the line is such as (1.5, 2). */
bool has_complex_pair(const char *line);

/* Takes the blanks and parentheses out of (1+2j), 1 + 2 I and, if in_pairs, (1, 2). It leaves
 * 2 -1j, which may be two numbers. */
void join_complex_numbers(char *line, bool in_pairs);

/* Joins those too, if all the rows together show that the blanks are padding, as NumPy's are. */
void join_padded_numbers(rows *found);

/* Rewrites a cell such as 1-2*I/3 for nb_scan_complex. It may grow by one character. */
void respell_complex_number(char *cell);

#endif
