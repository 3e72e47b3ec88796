#include "report/escape.h"

#include "base/array.h"
#include "base/must.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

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

/* pdflatex stops at most characters outside ASCII, but its default fonts have these. */
static bool is_latex_letter(uint32_t code) {
    static const wchar_t missing[] = L"ÐÞðþ×÷ĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";
    return code >= 0xC0 && code < 0x180 && wcschr(missing, (wchar_t)code) == NULL;
}

/* Null if there is none. */
static const char *latex_mathematics(uint32_t code) {
    static const wchar_t characters[] = L"αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩµϑϕℓ×−±≤≥∞·²³";
    static const char *const forms[] = {
        "\\alpha", "\\beta",  "\\gamma", "\\delta",  "\\varepsilon", "\\zeta",   "\\eta",
        "\\theta", "\\iota",  "\\kappa", "\\lambda", "\\mu",         "\\nu",     "\\xi",
        "\\pi",    "\\rho",   "\\sigma", "\\tau",    "\\upsilon",    "\\varphi", "\\chi",
        "\\psi",   "\\omega", "\\Gamma", "\\Delta",  "\\Theta",      "\\Lambda", "\\Xi",
        "\\Pi",    "\\Sigma", "\\Phi",   "\\Psi",    "\\Omega",      "\\mu",     "\\vartheta",
        "\\phi",   "\\ell",   "\\times", "-",        "\\pm",         "\\le",     "\\ge",
        "\\infty", "\\cdot",  "{}^2",    "{}^3"};
    _Static_assert(NB_LENGTH(forms) + 1 == NB_LENGTH(characters), "one form for each");
    const wchar_t *found = wcschr(characters, (wchar_t)code);
    return found != NULL ? forms[found - characters] : NULL;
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
    if (is_latex_letter(code)) {
        return false;
    }
    if (latex_mathematics(code) != NULL) {
        fprintf(stream, "$%s$", latex_mathematics(code));
    } else if (code >= 128) {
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
    } else if (markup == NB_GNUPLOT && ascii == '&') {
        /* With a space of no width, since gnuplot copies &#x into an SVG as it is. */
        fputs("&\xE2\x80\x8B", stream);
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

void nb_write_folded(FILE *stream, size_t column, const char *text) {
    char *words = nb_must_copy(text);
    size_t at = column;
    for (char *rest = words; rest != NULL;) {
        const char *word = strsep(&rest, " ");
        const bool folds = at > column && at + 1 + nb_text_width(word) > NB_TERMINAL_WIDTH;
        if (folds) {
            fprintf(stream, "\n%*s", (int)column, "");
        } else if (word != words) {
            fputc(' ', stream);
        }
        nb_write_escaped(stream, NB_PLAIN, word);
        at = (folds ? column : at + (word != words)) + nb_text_width(word);
    }
    fputc('\n', stream);
    free(words);
}
