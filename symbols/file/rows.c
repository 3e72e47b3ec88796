#include "rows.h"

#include "constant.h"
#include "notation.h"

#include <nasbench/number.h>

#include <strings.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define SEPARATORS " \t,;"

typedef struct finder {
    rows *found;
    size_t capacity;
    size_t line;
    char *start, *end; /* of the row that is being gathered, which trails the text that is read */
    size_t start_line;
    int depth;
    const char *rest; /* the lines to come; or null */
    size_t planes;    /* brackets that were opened inside one other */
    bool in_data, in_pairs, is_octave_complex;
    size_t empty_lines, first_empty; /* since the last row */
    size_t usual_spacing,
        first_spaced; /* between the first two rows, and the first empty line at all */
    nb_error *error;
} finder;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool starts_with(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

/* The ASCII for the typographic character at text, and its length; or 0. */
static size_t typographic(const char *text, char *plain) {
    static const struct {
        const char *utf8;
        char plain;
    } twins[] = {{"\r\n", '\n'},        {"\r", '\n'},
                 {"\xE2\x88\x92", '-'}, {"\xE2\x80\x93", '-'},
                 {"\xC2\xA0", ' '},     {"\xE2\x80\xAF", ' '},
                 {"\xE2\x80\x89", ' '}, {"\xE2\x80\x9C", '"'},
                 {"\xE2\x80\x9D", '"'}, {NULL, 0}};
    for (size_t i = 0; (*text == '\r' || (*text & 0x80) != 0) && twins[i].utf8 != NULL; i++) {
        if (strncmp(text, twins[i].utf8, strlen(twins[i].utf8)) == 0) {
            *plain = twins[i].plain;
            return strlen(twins[i].utf8);
        }
    }
    return 0;
}

static void make_plain(char *text) {
    char *to = text;
    for (const char *from = text; *from != '\0';) {
        char plain = *from;
        const size_t length = typographic(from, &plain);
        from += length > 0 ? length : 1;
        /* Such a space between digits groups thousands, and must not split the number. */
        const bool groups =
            length > 0 && plain == ' ' && to > text && is_digit(to[-1]) && is_digit(*from);
        *to++ = (char)(groups ? '_' : plain);
    }
    *to = '\0';
}

static bool is_missing_value(const char *text) {
    static const char *const words[] = {
        "nan",    "inf",  "infinity",      "na",      "n/a",          "null",
        "none",   "#n/a", "#div/0!",       "#value!", "#num!",        "#ref!",
        "#name?", "#nv",  "indeterminate", "missing", "\xE2\x88\x9E", NULL};
    text += strspn(text, "+-");
    const size_t length = strcspn(text, SEPARATORS "\"']})");
    for (const char *const *word = words; *word != NULL; word++) {
        if (strlen(*word) == length && starts_with(text, *word)) {
            return true;
        }
    }
    return false;
}

/* The % of 5% and the # of #N/A start no comment. */
static void cut_comment(char *line) {
    for (char *at = line; *(at += strcspn(at, "#%/!(")) != '\0'; at++) {
        const bool first = at == nb_skip_blanks(line) || (at == line + 1 && *line == '"');
        const bool apart = first || strchr(SEPARATORS, at[-1]) != NULL;
        const bool percent = *at == '%' && !first && at[1 + strspn(at + 1, SEPARATORS)] == '\0';
        const bool marker =
            strchr("#%!", *at) != NULL || starts_with(at, "//") || starts_with(at, "(*");
        if (marker && (apart || (*at == '#' && at[1] == ' ')) && !percent &&
            !is_missing_value(at)) {
            *(first ? line : at) = '\0';
            return;
        }
    }
}

/* Alone, (2, -1) is a list. It is a complex number if more follows. */
static bool starts_pairs(const finder *f, const char *line) {
    if (!has_complex_pair(line)) {
        return false;
    }
    line = nb_skip_blanks(line);
    bool has_more = *line != '(' || line[strcspn(line, ")") + 1] != '\0';
    for (const char *at = f->rest; !has_more && at != NULL; at = strchr(at, '\n')) {
        at += strspn(at, " \t\n");
        has_more = strspn(at, DIGITS "(+-.") > 0 && !starts_with(at, "(*");
    }
    return has_more || f->is_octave_complex;
}

/* What NumPy and pandas print after the values. */
static bool is_footer(const char *text) {
    text += strspn(text, SEPARATORS);
    return starts_with(text, "dtype=") || starts_with(text, "shape=") ||
           (strchr("dNL", *text) != NULL && strstr(text, "dtype: ") != NULL);
}

/* Passes over the `c = np.array(` before a list, and turns `c(2, -1)` into one. */
static char *skip_assignment(char *line) {
    char *bracket = line + strspn(line, LETTERS DIGITS "_.=<-( \t");
    char *round = strchr(line, '(');
    const size_t length = strlen(line);
    if (*bracket != '[' && *bracket != '{' && round != NULL && round < bracket &&
        strchr(round, ',') != NULL && line[length - 1] == ')' &&
        round[1 + strspn(round + 1, DIGITS "+-.eEdDij, /")] == ')' &&
        (round == line ||
         (round[-1] == 'c' && (round == line + 1 || strchr(LETTERS, round[-2]) == NULL)))) {
        *round = '[';
        line[length - 1] = ']';
        return round;
    }
    const char *before = bracket;
    while (before > line && (before[-1] == ' ' || before[-1] == '\t')) {
        before--;
    }
    const bool assigned = before > line && strchr("=(", before[-1]) != NULL && !is_digit(*line);
    return (*bracket == '[' || *bracket == '{') && assigned ? bracket : line;
}

/* A mistyped first value, such as O.5 or $2, must not pass for a title. */
static bool is_title(const char *line) {
    const char *text = line + strspn(line, SEPARATORS "\"'[{(");
    if (is_missing_value(text) || *text == '\0' ||
        (strlen(text) < 3 && strchr("-?.", *text) != NULL)) {
        return false;
    }
    nb_real unused = 0;
    if (constant_read(text, strcspn(text, SEPARATORS "\"'"), &unused) ||
        constant_read(line, strlen(line), &unused)) {
        return false;
    }
    if (strpbrk(text, DIGITS) == NULL) {
        const bool wide_digit = starts_with(text, "\xEF\xBC") && (text[2] & 0xF0) == 0x90;
        return !wide_digit && !starts_with(text, "\xEF\xBC\x8D");
    }
    if (strchr(LETTERS, *text) != NULL) {
        const bool has_fraction = text[1 + strspn(text + 1, DIGITS)] == '.';
        return !has_fraction || text[1 + strspn(text + 1, DIGITS ".eE+-")] != '\0';
    }
    const char *letter = strpbrk(text, LETTERS);
    return letter != NULL && letter < strpbrk(text, DIGITS) && letter[1] != '\0' &&
           strchr(LETTERS, letter[1]) != NULL;
}

static void note_title(finder *f, const char *line) {
    const char *last = line + strlen(line);
    while (last > line && strchr(SEPARATORS "=:", last[-1]) == NULL) {
        last--;
    }
    nb_real unused = 0;
    const bool underlines = line[strspn(line, "-=_+| \t")] == '\0' && *f->found->header != '\0';
    f->found->header = underlines ? f->found->header : line;
    /* Such as Sqrt[2], np.pi or ½, which are values in some other notation. */
    const bool is_one_word = strpbrk(line, " \t") == NULL;
    const bool computes = strpbrk(line, DIGITS) != NULL && strpbrk(line, "^/*([") != NULL;
    const bool has_fraction = strstr(line, "\xE2\x85") != NULL ||
                              (line[0] == '\xC2' && line[1] >= '\xBC' && line[1] <= '\xBE');
    if (nb_parse_numbers(last, 1, &unused) ||
        (is_one_word && (computes || strcasestr(line, ".pi") != NULL || has_fraction)) ||
        (computes && strchr(line, '^') != NULL) || strcasecmp(line, "e") == 0) {
        f->found->doubtful_title = f->line;
    }
}

static nb_status end_row(finder *f) {
    rows *found = f->found;
    *f->end++ = '\0';
    char *text = f->start;
    f->start = f->end;
    const size_t line = f->start_line;
    f->start_line = 0;
    if (line == 0) {
        return NB_OK;
    }
    if (found->count == TABLE_MAX_VALUES) {
        return NB_FAIL(f->error, NB_BAD_INPUT, "it has more than the limit of %d numbers",
                       TABLE_MAX_VALUES);
    }
    if (found->count == f->capacity) {
        f->capacity = 2 * f->capacity + 64;
        row *grown = realloc(found->items, f->capacity * sizeof *grown);
        if (grown == NULL) {
            return NB_OUT_OF_MEMORY(f->error);
        }
        found->items = grown;
    }
    found->items[found->count++] = (row){text, line};
    return NB_OK;
}

/* A row ends with its bracket, or at a semicolon inside one. */
static nb_status gather_character(finder *f, char c) {
    if (c == '[' || c == '{') {
        f->found->may_wrap = !f->found->bracketed;
        f->found->bracketed = true;
        f->planes += ++f->depth == 2;
        f->found->layers = f->depth == 3 ? f->planes : f->found->layers;
        return end_row(f);
    }
    if (c == ']' || c == '}') {
        return --f->depth >= 0
                   ? end_row(f)
                   : NB_FAIL(f->error, NB_BAD_INPUT, "line %zu: a '%c' closes nothing", f->line, c);
    }
    if (c == ';' && f->depth > 0) {
        f->found->may_wrap = false;
        return end_row(f);
    }
    if (c != ')' || f->depth > 0 || !f->found->bracketed) {
        *f->end++ = c;
        f->start_line =
            f->start_line == 0 && strchr(SEPARATORS, c) == NULL ? f->line : f->start_line;
    }
    return NB_OK;
}

static nb_status gather_line(finder *f, const char *line) {
    /* R prints a vector with the position of its first entry before each line. */
    const size_t digits = strspn(line + (*line == '['), DIGITS);
    const bool from_r =
        *line == '[' && f->depth == 0 && digits > 0 && starts_with(line + 1 + digits, "] ");
    const char last = line[strlen(line) - 1];
    for (line += from_r ? digits + 2 : 0; *line != '\0'; line++) {
        const bool closes = *line == ']';
        NB_TRY(gather_character(f, *line));
        if (closes && f->depth == 0 && is_footer(line + 1)) {
            break;
        }
    }
    if (from_r || f->depth > 1 || (f->depth == 1 && last == ',')) {
        *f->end++ = ' ';
        return NB_OK;
    }
    return end_row(f);
}

/* A spreadsheet saves an empty cell as an empty line. A file that is double-spaced has none. */
static void note_spacing(finder *f) {
    if (f->found->count > 0 && !f->found->bracketed) {
        f->usual_spacing = f->found->count == 1 ? f->empty_lines : f->usual_spacing;
        f->first_spaced =
            f->first_spaced == 0 && f->empty_lines > 0 ? f->first_empty : f->first_spaced;
        if (f->empty_lines != f->usual_spacing && f->found->empty_line == 0) {
            f->found->empty_line =
                f->empty_lines > f->usual_spacing ? f->first_empty : f->first_spaced;
        }
    }
    f->empty_lines = 0;
}

static nb_status read_line(finder *f, char *line) {
    const char *start = nb_skip_blanks(line);
    if (!f->in_data && (*start == '#' || *start == '%' || *start == '!')) {
        f->found->comment = start + strspn(start, "#%! ");
        f->is_octave_complex = f->is_octave_complex ||
                               (starts_with(line, "# type: ") && strstr(line, "complex") != NULL);
    }
    if (f->in_data && f->depth == 0 && is_footer(line)) {
        return NB_OK;
    }
    const bool is_empty = line[strspn(line, SEPARATORS "\"")] == '\0';
    cut_comment(line);
    line += strspn(line, " ");
    for (size_t length = strlen(line); length > 0 && strchr(" \t\x1A", line[length - 1]) != NULL;) {
        line[--length] = '\0';
    }
    if (line[strspn(line, SEPARATORS "\"")] == '\0') {
        f->first_empty = is_empty && f->empty_lines++ == 0 ? f->line : f->first_empty;
        return NB_OK;
    }
    note_spacing(f);
    if (f->found->count == 0 && f->start_line == 0) {
        f->in_pairs = starts_pairs(f, line);
    }
    join_complex_numbers(line, f->in_pairs);
    if (!f->in_data) {
        char *list = skip_assignment(line);
        if (list == line && is_title(line)) {
            note_title(f, line);
            return NB_OK;
        }
        f->in_data = true;
        f->start = f->end = line = list;
    }
    return gather_line(f, line);
}

nb_status rows_find(char *text, rows *found, nb_error *error) {
    *found = (rows){.header = "", .comment = ""};
    finder f = {.found = found, .error = error};
    make_plain(text);
    for (char *rest = text; rest != NULL;) {
        f.line++;
        char *line = strsep(&rest, "\n");
        f.rest = rest;
        NB_TRY(read_line(&f, line));
    }
    if (f.depth > 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "line %zu: the file ends inside a bracket", f.line);
    }
    if (f.start_line > 0) {
        NB_TRY(end_row(&f));
    }
    if (found->count == 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "it is empty, or no line of it starts with a number");
    }
    join_padded_numbers(found);
    return NB_OK;
}
