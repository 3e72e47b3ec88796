#include "report/escape.h"

#include "base/must.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* The length of the UTF-8 character at text. A bad byte counts as one '?'. */
static size_t decode(const char *text, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    size_t length = 0;
    while (length < 5 && (bytes[0] & (0x80U >> length)) != 0) {
        length++;
    }
    *code = bytes[0] & (0x7FU >> length);
    if (length == 0) {
        return 1;
    }
    bool valid = length >= 2 && length <= 4;
    for (size_t i = 1; valid && i < length; i++) {
        valid = (bytes[i] & 0xC0) == 0x80;
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    if (!valid || *code < least[length] || *code > 0x10FFFF ||
        (*code >= 0xD800 && *code < 0xE000)) {
        *code = '?';
        return 1;
    }
    return length;
}

size_t nb_text_width(const char *text) {
    size_t width = 0;
    for (uint32_t code = 0; *text != '\0'; text += decode(text, &code)) {
        width++;
    }
    return width;
}

char *nb_tidy_text(const char *text, size_t width) {
    char *tidy = nb_must_allocate(strlen(text) + 4, 1);
    char *end = tidy;
    for (size_t count = 0; *text != '\0' && count < width; count++) {
        uint32_t code = 0;
        const size_t length = decode(text, &code);
        end = mempcpy(end, code == '?' ? "?" : text, length);
        text += length;
    }
    memcpy(end, "...", *text != '\0' ? 3 : 0);
    return tidy;
}

static bool write_latex(FILE *stream, uint32_t code) {
    static const char *const named[128] = {['\\'] = "\\textbackslash{}",
                                           ['^'] = "\\textasciicircum{}",
                                           ['~'] = "\\textasciitilde{}",
                                           ['<'] = "\\textless{}",
                                           ['>'] = "\\textgreater{}",
                                           ['|'] = "\\textbar{}",
                                           ['`'] = "\\textasciigrave{}",
                                           ['"'] = "\\texttt{\\char34}",
                                           ['['] = "{[}",
                                           [']'] = "{]}",
                                           ['*'] = "{*}",
                                           ['-'] = "{-}"};
    if (code >= 128) {
        /* pdflatex stops at most characters outside ASCII. */
        fprintf(stream, "(U+%04X)", code);
    } else if (named[code] != NULL) {
        fputs(named[code], stream);
    } else if (strchr("#$%&_{}", (int)code) != NULL) {
        fprintf(stream, "\\%c", (char)code);
    } else {
        return false;
    }
    return true;
}

static bool write_special(FILE *stream, nb_markup markup, uint32_t code) {
    const int ascii = code < 128 ? (int)code : 'a';
    if ((markup == NB_HTML && strchr("<>&\"'", ascii) != NULL) ||
        (markup == NB_MARKDOWN && strchr("<>&", ascii) != NULL)) {
        fprintf(stream, "&#%d;", ascii);
    } else if (markup == NB_MARKDOWN && strchr("\\`*_[]|$~#", ascii) != NULL) {
        fprintf(stream, "\\%c", ascii);
    } else if (markup == NB_GNUPLOT && ascii == '\'') {
        /* A typographic quote: no run of them can end the string early. */
        fputs("\xE2\x80\x99", stream);
    } else if (markup == NB_CSV && ascii == '"') {
        fputs("\"\"", stream);
    } else {
        return markup == NB_LATEX && write_latex(stream, code);
    }
    return true;
}

void nb_write_escaped(FILE *stream, nb_markup markup, const char *text) {
    /* Semicolons too, since spreadsheets in many countries split on them. */
    const bool quoted = markup == NB_CSV && strpbrk(text, ",\";") != NULL;
    const char first = text[strspn(text, " ")];
    fputs(quoted ? "\"" : "", stream);
    fputs(markup == NB_CSV && first != '\0' && strchr("=+-@", first) != NULL ? "'" : "", stream);
    for (size_t length = 0; *text != '\0'; text += length) {
        uint32_t code = 0;
        length = decode(text, &code);
        if (code < ' ' || (code >= 0x7F && code < 0xA0) || code == '?') {
            fputc('?', stream);
        } else if (!write_special(stream, markup, code)) {
            fwrite(text, 1, length, stream);
        }
    }
    fputs(quoted ? "\"" : "", stream);
}
