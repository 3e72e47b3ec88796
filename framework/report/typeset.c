#include "report/typeset.h"

#include "base/must.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* A # stands for digits, and a $ at the end of a pattern for the end of the text. */
typedef struct notation {
    const char *pattern, *latex, *html;
} notation;

static const notation notations[] = {
    {"(n+1)^# error$", "$(n+1)^{#}$ error", "(<i>n</i>+1)<sup>#</sup> error"},
    {"j = 1..n", "$j = 1, \\dots, n$", "<i>j</i> = 1, …, <i>n</i>"},
    {"with j <= ", "with $j \\le$ ", "with <i>j</i> ≤ "},
    {"<= ", "$\\le$ ", "≤ "},
    {">= ", "$\\ge$ ", "≥ "},
    {"# us$", "#\\,$\\mu$s", "# µs"},
    {0},
};

/* The length of the match, or 0. */
static size_t match(const char *pattern, const char *text, const char **digits) {
    const char *at = text;
    for (; *pattern != '\0'; pattern++) {
        const size_t count = strspn(at, "0123456789");
        if (*pattern == '#' && count > 0) {
            *digits = at;
            at += count;
        } else if (*pattern == '$' ? *at != '\0' : *pattern == '#' || *pattern != *at++) {
            return 0;
        }
    }
    return (size_t)(at - text);
}

static void write_form(FILE *stream, const char *form, const char *digits) {
    for (; *form != '\0'; form++) {
        if (*form == '#') {
            fwrite(digits, 1, strspn(digits, "0123456789"), stream);
        } else {
            fputc(*form, stream);
        }
    }
}

void nb_write_typeset(FILE *stream, nb_markup markup, const char *text) {
    char *copy = nb_must_copy(text);
    char *plain = copy;
    for (char *at = copy; *at != '\0' && (markup == NB_LATEX || markup == NB_HTML);) {
        const notation *n = notations;
        const char *digits = "";
        size_t length = 0;
        for (; n->pattern != NULL && length == 0; n += length == 0) {
            length = match(n->pattern, text + (at - copy), &digits);
        }
        if (length > 0) {
            *at = '\0';
            nb_write_escaped(stream, markup, plain);
            write_form(stream, markup == NB_LATEX ? n->latex : n->html, digits);
            plain = at + length;
        }
        at += length > 0 ? length : 1;
    }
    nb_write_escaped(stream, markup, plain);
    free(copy);
}
