/* Splits rows into numbers, for one reading of the comma. */
#include "constant.h"
#include "layout.h"
#include "notation.h"

#include <nasbench/number.h>

#define DIGITS "0123456789"

typedef struct splitter {
    const char *marks; /* the separators other than blanks */
    table *t;
    size_t count, capacity;
    size_t spelled; /* bytes of the spellings */
    size_t line;
    /* Evidence on what a comma inside a number means. */
    bool has_point, has_plain_comma;
    bool is_complex;
    size_t grouped_line;
    nb_error *error;
} splitter;

static void weigh_comma(splitter *s, const char *text, const char *comma) {
    const char *digits = text + (*text == '-' || *text == '+');
    const bool grouped =
        *digits != '0' && comma - digits <= 3 && strspn(comma + 1, DIGITS) == 3 && comma[4] == '\0';
    s->has_plain_comma = s->has_plain_comma || !grouped;
    s->grouped_line = grouped && s->grouped_line == 0 ? s->line : s->grouped_line;
}

/* Rewrites Fortran's 1D-3, Mathematica's 1.5`20.*^-3 and a decimal comma. */
static bool read_number(splitter *s, char *text, nb_complex *value) {
    char *comma = strchr(text, ',');
    s->has_point = s->has_point || strchr(text, '.') != NULL;
    if (comma != NULL) {
        if (comma == text || strspn(comma - 1, DIGITS) == 0 || strspn(comma + 1, DIGITS) == 0) {
            return false;
        }
        weigh_comma(s, text, comma);
        *comma = '.';
    }
    respell_complex_number(text);
    if (constant_read(text, strlen(text), &value->re)) {
        return true;
    }
    char *to = text;
    for (const char *from = text; *from != '\0'; from++) {
        if (*from == '`') {
            from += strspn(from, "`." DIGITS) - 1;
        } else if (*from == '*' && from[1] == '^') {
            *to++ = 'e';
            from++;
        } else {
            *to++ = *from;
        }
    }
    *to = '\0';
    rewrite_d_exponents(text);
    const char *end = nb_scan_complex(text, value, NULL);
    return end != NULL && *end == '\0' && strpbrk(text, DIGITS) != NULL;
}

static bool grow(splitter *s) {
    table *t = s->t;
    s->capacity = 2 * s->capacity + 64;
    nb_real *values = realloc(t->values, s->capacity * sizeof *values);
    t->values = values != NULL ? values : t->values;
    uint32_t *offsets = realloc(t->spelled_at, s->capacity * sizeof *offsets);
    t->spelled_at = offsets != NULL ? offsets : t->spelled_at;
    return values != NULL && offsets != NULL;
}

/* Few files have imaginary parts, so they are read in a pass of their own. */
static nb_status read_imaginary_parts(const splitter *s) {
    table *t = s->t;
    t->imaginary = calloc(t->rows * t->columns, sizeof *t->imaginary);
    for (size_t i = 0; t->imaginary != NULL && i < t->rows * t->columns; i++) {
        nb_complex value = {0, 0};
        t->imaginary[i] =
            nb_scan_complex(table_spelling(t, t->values + i), &value, NULL) != NULL ? value.im : 0;
    }
    return t->imaginary != NULL ? NB_OK : NB_OUT_OF_MEMORY(s->error);
}

static nb_status add_cell(splitter *s, const char *cell, size_t length) {
    if (s->count == TABLE_MAX_VALUES) {
        return NB_FAIL(s->error, NB_BAD_INPUT, "it has more than the limit of %d numbers",
                       TABLE_MAX_VALUES);
    }
    if (s->count == s->capacity && !grow(s)) {
        return NB_OUT_OF_MEMORY(s->error);
    }
    char *text = memcpy(s->t->spellings + s->spelled, cell, length <= LONGEST_NUMBER ? length : 0);
    s->t->spelled_at[s->count] = (uint32_t)s->spelled;
    s->spelled += length + 2; /* a spelling may grow */
    if (length == 0) {
        return NB_FAIL(s->error, NB_BAD_INPUT, "line %zu: a value is missing", s->line);
    }
    nb_complex value = {0, 0};
    if (!read_number(s, text, &value)) {
        return NB_FAIL(s->error, NB_BAD_INPUT, "line %zu: '%.*s' is not a finite number", s->line,
                       length < 40 ? (int)length : 40, cell);
    }
    s->t->values[s->count++] = value.re;
    s->is_complex = s->is_complex || value.im != 0;
    return NB_OK;
}

/* Reads the cell at *at, and moves on to the next. *mark is what lay between: ' ' for blanks. */
static nb_status read_cell(splitter *s, const char **at, char *mark) {
    const char *cell = *at;
    const char *closing = *cell == '"' || *cell == '\'' ? strchr(cell + 1, *cell) : NULL;
    const char *end = closing != NULL ? closing + 1 : cell + strcspn(cell, s->marks);
    const char *next = nb_skip_blanks(end);
    *mark = (char)(*next != '\0' && strchr(s->marks, *next) != NULL ? *next : ' ');
    *at = nb_skip_blanks(next + (*mark != ' '));
    /* Two tabs in a row have an empty cell between them. */
    if (*mark == ' ' && *next != '\0' && memchr(end, '\t', (size_t)(next - end)) != NULL &&
        memchr(end, '\t', (size_t)(next - end)) != memrchr(end, '\t', (size_t)(next - end))) {
        return add_cell(s, cell, 0);
    }
    return closing != NULL ? add_cell(s, cell + 1, (size_t)(closing - cell - 1))
                           : add_cell(s, cell, (size_t)(end - cell));
}

static nb_status read_row(splitter *s, const char *at) {
    char separator = '\0';
    for (;;) {
        char mark = ' ';
        NB_TRY(read_cell(s, &at, &mark));
        if (at[strspn(at, s->marks)] == '\0') {
            return NB_OK;
        }
        if (separator != '\0' && mark != separator) {
            return NB_FAIL(s->error, NB_BAD_INPUT,
                           "line %zu: it mixes the separators '%c' and '%c'", s->line, separator,
                           mark);
        }
        separator = mark;
    }
}

static size_t count_marks(const char *text, size_t length, const char *marks) {
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        count += strchr(marks, text[i]) != NULL;
    }
    return count;
}

static size_t empty_cells_before(const splitter *s, const char *text) {
    return count_marks(text, strspn(text, s->marks), ",;");
}

/* pandas prints "0 1 2" over rows that have one cell more, their index. */
static bool has_printed_header(const rows *source) {
    if (source->count < 2 || source->bracketed || strncmp(source->items[1].text, "0 ", 2) != 0) {
        return false;
    }
    char *name = source->items[0].text;
    const char *cell = nb_skip_blanks(source->items[1].text + 1);
    for (size_t k = 0; *name != '\0' && *cell != '\0'; k++) {
        if (strspn(name, DIGITS) == 0 || strtoul(name, &name, 10) != k) {
            return false;
        }
        name += strspn(name, " ");
        cell = nb_skip_blanks(cell + strcspn(cell, " "));
    }
    return *name == '\0' && *cell == '\0';
}

/* pandas heads its columns ",0,1,2", with an empty cell over the index. Below a header
 * of as many cells, that is a row that lacks a value. */
static bool has_numbered_header(const splitter *s, const rows *source) {
    const char *text = source->items[0].text;
    const bool is_headed = count_marks(source->header, strlen(source->header), ",;\t") ==
                               count_marks(text, strlen(text), ",;\t") &&
                           strstr(source->header, ", ") == NULL;
    return source->count > 1 && !is_headed && strchr(",;\t", text[0]) != NULL && text[1] == '0' &&
           text[strspn(text, DIGITS ",;\t")] == '\0' &&
           strchr(s->marks, source->items[1].text[0]) == NULL;
}

static nb_status read_rows(splitter *s, const rows *source, size_t first) {
    table *t = s->t;
    /* A spreadsheet may have empty columns on the left, but then in every row. */
    const size_t margin =
        source->count - first > 1 ? empty_cells_before(s, source->items[first].text) : 0;
    for (size_t i = first; i < source->count; i++) {
        const char *text = source->items[i].text;
        const size_t before = s->count;
        s->line = t->lines[t->rows++] = source->items[i].line;
        NB_TRY(empty_cells_before(s, text) == margin ? read_row(s, text + strspn(text, s->marks))
                                                     : add_cell(s, text, 0));
        const size_t length = s->count - before;
        t->columns = i == first ? length : t->columns;
        const bool is_short_end = i + 1 == source->count && length < t->columns;
        if (is_short_end && source->may_wrap) {
            t->rows = 1;
            t->columns = s->count;
        } else if (is_short_end && layout_unwrap(t, s->count)) {
            t->was_wrapped = true;
        } else if (length != t->columns) {
            return NB_FAIL(s->error, NB_BAD_INPUT,
                           "line %zu: it has %zu number%s, but line %zu has %zu", s->line, length,
                           length == 1 ? "" : "s", t->lines[0], t->columns);
        }
    }
    return NB_OK;
}

/* In a single row, only the header can tell whether the first number is an index. */
static nb_status drop_row_name(splitter *s, const char *header, bool numbered) {
    table *t = s->t;
    const bool headed = count_marks(header, strlen(header), ",;\t") + 1 == t->columns;
    if (t->rows > 1 || t->columns < 2 || !strip_counts_up((strip){t->values, 1, 1})) {
        return NB_OK;
    }
    if (numbered ||
        (headed && (strchr(",;\t", *header) != NULL || strncmp(header, "\"\"", 2) == 0))) {
        memmove(t->values, t->values + 1, --t->columns * sizeof *t->values);
        memmove(t->spelled_at, t->spelled_at + 1, t->columns * sizeof *t->spelled_at);
    } else if (headed && t->columns == 2) {
        t->is_ambiguous = true;
        return NB_FAIL(
            s->error, NB_BAD_INPUT,
            "line %zu: ambiguous: two values, or an index and one value; remove the header",
            t->lines[0]);
    }
    return NB_OK;
}

nb_status table_from_rows(const rows *source, comma_role role, table *t, nb_error *error) {
    size_t characters = 0;
    for (size_t i = 0; i < source->count; i++) {
        characters += strlen(source->items[i].text) + 1;
    }
    *t = (table){.lines = calloc(source->count + 1, sizeof *t->lines),
                 .spellings = calloc(2 * characters + 2, 1)};
    splitter s = {.marks = role == COMMA_SEPARATES ? " \t;," : " \t;", .t = t, .error = error};
    if (t->lines == NULL || t->spellings == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    const bool numbered = has_numbered_header(&s, source) || has_printed_header(source);
    NB_TRY(read_rows(&s, source, numbered ? 1 : 0));
    if (s.grouped_line > 0 && !s.has_plain_comma) {
        t->is_ambiguous = true;
        return NB_FAIL(error, NB_BAD_INPUT,
                       "line %zu: ambiguous: the comma may be decimal or group thousands; write "
                       "decimal points and no grouping",
                       s.grouped_line);
    }
    if (s.has_plain_comma && s.has_point) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "line %zu: the file mixes decimal points and decimal commas", t->lines[0]);
    }
    if (source->layers > 1 && t->columns > 1 && t->rows == source->layers * t->columns) {
        t->layers = source->layers;
    }
    NB_TRY(drop_row_name(&s, source->header, numbered));
    return s.is_complex ? read_imaginary_parts(&s) : NB_OK;
}
