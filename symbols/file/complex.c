#include "notation.h"

#include <nasbench/number.h>

#define DIGITS "0123456789"
#define UNITS "ijIJ"
#define CELL_MARKS "\t,;[]{}\"'"
#define ROUNDING 1e-5 /* what a transform in singles may leave of an imaginary part of 0 */

typedef struct span {
    const char *start;
    int length;
} span;

/* real ± factor i / divisor, of which any may be missing. */
typedef struct number {
    span real, factor, divisor;
    bool is_negative;
    bool is_spaced;  /* a blank stands for the product, as in 2 I */
    size_t padding;  /* blanks that are before the sign but not after it, as in 2 -1j */
    const char *end; /* null if there is no imaginary part */
} number;

static bool is_among(char c, const char *set) {
    return c != '\0' && strchr(set, c) != NULL;
}

static const char *skip_sign(const char *text) {
    return text + is_among(*text, "+-");
}

void rewrite_d_exponents(char *text) {
    for (char *at = text; (at = strpbrk(at, "dDqQ")) != NULL; at++) {
        if (at > text && is_among(at[-1], DIGITS ".") && is_among(*skip_sign(at + 1), DIGITS)) {
            *at = 'e';
        }
    }
}

/* These return the text itself if it starts with no such thing. */
static const char *skip_decimal(const char *text) {
    if (!is_among(text[*text == '.'], DIGITS)) {
        return text;
    }
    text += strspn(text, DIGITS ".`");
    const int marker = strncmp(text, "*^", 2) == 0 ? 2 : is_among(*text, "eEdDqQ");
    const char *digits = skip_sign(text + marker);
    return marker > 0 && is_among(*digits, DIGITS) ? digits + strspn(digits, DIGITS) : text;
}

static const char *skip_divisor(const char *text) {
    return *text == '/' && skip_decimal(text + 1) > text + 1 ? skip_decimal(text + 1) : text;
}

static span fraction_at(const char *text) {
    const char *end = skip_decimal(text);
    return (span){text, end > text ? (int)(skip_divisor(end) - text) : 0};
}

static span real_at(const char *text) {
    const span digits = fraction_at(skip_sign(text));
    return (span){text, digits.length > 0 ? digits.length + (digits.start > text) : 0};
}

static const char *end_of(span s) {
    return s.start + s.length;
}

static const char *take_sign(const char *text, number *n) {
    n->is_negative = n->is_negative != (*text == '-');
    return skip_sign(text);
}

/* Takes -2j, 2im, 2*I, 2 I, I*2, I/3, (2*I)/3 and (2/3)*I. */
static number with_imaginary_part(number n, const char *at) {
    at = take_sign(at, &n);
    bool is_open = *at == '(';
    n.factor = fraction_at(is_open ? take_sign(at + 1, &n) : at);
    at = end_of(n.factor);
    if (n.factor.length > 0) {
        const bool closes = is_open && *at == ')';
        is_open = is_open && !closes;
        at += closes;
        n.is_spaced = *at == ' ' && at[1] != '*';
        at += strncmp(at, " * ", 3) == 0 ? 3 : is_among(*at, " *");
    }
    if (!is_among(*at, UNITS)) {
        return n;
    }
    at += 1 + (strncmp(at, "im", 2) == 0);
    if (n.factor.length == 0 && *at == '*' && fraction_at(at + 1).length > 0) {
        n.factor = fraction_at(at + 1);
        at = end_of(n.factor);
    }
    if (is_open && *at++ != ')') {
        return n;
    }
    n.divisor = (span){at, (int)(skip_divisor(at) - at)};
    at = end_of(n.divisor);
    n.end = *at == '\0' || is_among(*at, CELL_MARKS " )") ? at : NULL;
    return n;
}

static number number_at(const char *text) {
    number n = {.real = real_at(text)};
    const char *sign = nb_skip_blanks(end_of(n.real));
    if (n.real.length > 0 && is_among(*sign, "+-")) {
        const char *imaginary = nb_skip_blanks(sign + 1);
        n.is_negative = *sign == '-';
        n.padding = imaginary == sign + 1 ? (size_t)(sign - end_of(n.real)) : 0;
        return with_imaginary_part(n, imaginary);
    }
    return with_imaginary_part((number){.real = {text, 0}}, text);
}

static number pair_at(const char *text) {
    number n = {.real = real_at(nb_skip_blanks(text + (*text == '('))), .divisor = {text, 0}};
    const char *comma = nb_skip_blanks(end_of(n.real));
    if (*text == '(' && n.real.length > 0 && *comma == ',') {
        n.factor = fraction_at(take_sign(nb_skip_blanks(comma + 1), &n));
        const char *closing = nb_skip_blanks(end_of(n.factor));
        n.end = n.factor.length > 0 && *closing == ')' ? closing + 1 : NULL;
    }
    return n;
}

static bool starts_cell(const char *line, const char *at) {
    return at == line || is_among(at[-1], CELL_MARKS " ");
}

bool has_complex_pair(const char *line) {
    for (const char *at = line; (at = strchr(at, '(')) != NULL; at++) {
        if (starts_cell(line, at) && pair_at(at).end != NULL) {
            return true;
        }
    }
    return false;
}

static char *copy_without_blanks(char *to, const char *from, const char *end) {
    for (; from < end; from++) {
        if (!is_among(*from, " \t")) {
            *to++ = *from;
        }
    }
    return to;
}

static char *write_number(char *to, number n) {
    to = copy_without_blanks(to, n.real.start, end_of(n.real));
    if (n.is_negative || n.real.length > 0) {
        *to++ = n.is_negative ? '-' : '+';
    }
    if (n.factor.length == 0) {
        *to++ = '1';
    }
    to = copy_without_blanks(to, n.factor.start, end_of(n.factor));
    to = copy_without_blanks(to, n.divisor.start, end_of(n.divisor));
    *to = 'i';
    return to + 1;
}

void respell_complex_number(char *cell) {
    char copy[LONGEST_NUMBER + 1];
    if (strpbrk(cell, UNITS) != NULL) {
        snprintf(copy, sizeof copy, "%s", cell);
        const number n = number_at(copy);
        if (n.end != NULL && *n.end == '\0') {
            *write_number(cell, n) = '\0';
        }
    }
}

/* Where blanks separate the cells, 2 I may be two of them. */
static bool fills_cell(const char *line, const char *start, const char *end) {
    while (start > line && start[-1] == ' ') {
        start--;
    }
    end += strspn(end, " ");
    return starts_cell(line, start) && (*end == '\0' || is_among(*end, CELL_MARKS));
}

/* Past the np.float64 that NumPy 2 puts before a scalar. */
static const char *skip_scalar_type(const char *text) {
    const bool is_type = strncmp(text, "np.float", 8) == 0 || strncmp(text, "np.int", 6) == 0 ||
                         strncmp(text, "np.complex", 10) == 0;
    return is_type ? text + strcspn(text, "(") : text;
}

/* Copies a number that starts at `from` to *to, and returns what follows it; or null. */
static const char *copy_number(const char *line, const char *from, char **to, bool in_pairs) {
    number n = in_pairs ? pair_at(from) : (number){0};
    if (n.end != NULL) {
        *to = write_number(*to, n);
        if (*n.end == '(') {
            *(*to)++ = ' ';
        }
        return n.end;
    }
    const char *opening = skip_scalar_type(from);
    if (*opening == '(') {
        const char *inside = nb_skip_blanks(opening + 1);
        const char *end = number_at(inside).end;
        end = end == NULL && opening > from ? end_of(real_at(inside)) : end;
        const char *closing = end != NULL ? nb_skip_blanks(end) : "";
        if (*closing == ')' && !is_among(closing[1], "/*")) {
            *to = copy_without_blanks(*to, inside, end);
            return closing + 1;
        }
    }
    n = number_at(from);
    if (n.end == NULL || n.padding > 0 ||
        (n.is_spaced && n.real.length == 0 && !fills_cell(line, *to, n.end))) {
        return NULL;
    }
    *to = copy_without_blanks(*to, from, n.end);
    return n.end;
}

void join_complex_numbers(char *line, bool in_pairs) {
    if (strpbrk(line, UNITS "(") == NULL) {
        return;
    }
    char *to = line;
    for (const char *from = line; *from != '\0';) {
        const char *next = starts_cell(line, to) ? copy_number(line, from, &to, in_pairs) : NULL;
        if (next == NULL) {
            *to++ = *from++;
        } else {
            from = next;
        }
    }
    *to = '\0';
}

static const char *next_cell(const char *text) {
    return text + strspn(text, CELL_MARKS " ");
}

static bool is_indexed(const rows *found) {
    const size_t first = *next_cell(found->items[0].text) == '1';
    for (size_t i = 0; i < found->count; i++) {
        char *end = NULL;
        if (strtoul(found->items[i].text, &end, 10) != first + i || !is_among(*end, " \t,;")) {
            return false;
        }
    }
    return found->count > 1;
}

/* From the point of the real part to that of the imaginary one; 0 if either has none. */
static ptrdiff_t between_points(number n) {
    const char *real = memchr(n.real.start, '.', (size_t)n.real.length);
    const char *imaginary = memchr(n.factor.start, '.', (size_t)n.factor.length);
    return real != NULL && imaginary != NULL ? imaginary - real : 0;
}

/* Every real part must have an imaginary one, and the first of those, on the diagonal, be 0. If it
 * is not, only points that line up as NumPy's do will tell. */
static bool is_padded(rows *found, bool indexed) {
    number first = {0};
    size_t count = 0;
    bool lines_up = true;
    bool padding_varies = false;
    for (size_t i = 0; i < found->count; i++) {
        const char *at = next_cell(found->items[i].text);
        for (at = next_cell(at + (indexed ? strspn(at, DIGITS) : 0)); *at != '\0'; count++) {
            const number n = number_at(at);
            if (n.end == NULL || n.real.length == 0) {
                return false;
            }
            first = count == 0 ? n : first;
            lines_up = lines_up && n.end[-1] == 'j' && between_points(n) > 0 &&
                       between_points(n) == between_points(first);
            padding_varies = padding_varies || n.padding != first.padding;
            at = next_cell(n.end);
        }
    }
    nb_complex z = {0, 1};
    if (count == 0 || nb_scan_decimal(first.real.start, &z.re) == NULL ||
        nb_scan_decimal(first.factor.start, &z.im) == NULL) {
        return false;
    }
    found->is_from_numpy =
        lines_up && count > 1 && (padding_varies || z.im <= ROUNDING * fabsq(z.re));
    return z.im == 0 || found->is_from_numpy;
}

/* True if it leaves 1 +2j or 2 I as two numbers, which few would write so. */
static bool join_row(char *text, bool padded) {
    bool is_doubtful = false;
    char *to = text;
    for (const char *from = text; *from != '\0';) {
        const number n = starts_cell(text, to) ? number_at(from) : (number){0};
        if (n.end != NULL && padded) {
            to = copy_without_blanks(to, from, n.end);
            from = n.end;
        } else {
            const bool is_unit = n.end == from + 1 && to - text > 1 && to[-1] == ' ' &&
                                 !is_among(to[-2], CELL_MARKS " ");
            is_doubtful =
                is_doubtful || is_unit || (n.end != NULL && n.padding > 0 && !n.is_negative);
            *to++ = *from++;
        }
    }
    *to = '\0';
    return is_doubtful;
}

void join_padded_numbers(rows *found) {
    const bool indexed = is_indexed(found);
    const bool padded = is_padded(found, indexed);
    for (size_t i = 0; i < found->count; i++) {
        char *text = found->items[i].text;
        text += indexed ? strspn(text, " \t") + strspn(nb_skip_blanks(text), DIGITS) : 0;
        if (strpbrk(text, UNITS) != NULL && join_row(text, padded) && found->doubtful_blank == 0) {
            found->doubtful_blank = found->items[i].line;
        }
    }
}
