#include "rows.h"

#include "constant.h"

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
    int variables; /* in a file from Octave */
    bool in_data, in_pairs;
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

/* Octave stores ranges, diagonal and sparse matrices as numbers that are not their entries. */
static nb_status check_octave_comment(finder *f, const char *line) {
    if (starts_with(line, "# name: ") && ++f->variables > 1) {
        return NB_FAIL(f->error, NB_BAD_INPUT,
                       "line %zu: a second variable; name one, as in file:PATH:NAME", f->line);
    }
    if (starts_with(line, "# type: ") && f->variables > 0 &&
        (strstr(line, "range") != NULL || strstr(line, "diagonal") != NULL ||
         strstr(line, "sparse") != NULL || strstr(line, "permutation") != NULL ||
         strstr(line, "int") != NULL)) {
        return NB_FAIL(f->error, NB_BAD_INPUT,
                       "line %zu: Octave's type '%.30s' is not a list of entries; use save -ascii",
                       f->line, line + 8);
    }
    f->in_pairs = f->in_pairs || (starts_with(line, "# type: ") && strstr(line, "complex") != NULL);
    return NB_OK;
}

/* Passes over the `c = np.array(` before a list, and turns `c(2, -1)` into one. */
static char *skip_assignment(char *line) {
    char *bracket = line + strspn(line, LETTERS DIGITS "_.=<-( \t");
    char *round = strchr(line, '(');
    const size_t length = strlen(line);
    if (*bracket != '[' && *bracket != '{' && round != NULL && round < bracket &&
        strchr(round, ',') != NULL && line[length - 1] == ')' &&
        round[1 + strspn(round + 1, DIGITS "+-.eE, /")] == ')' &&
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
    f->found->header = line;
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
    const char *text = f->start;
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
        f->depth++;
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
        NB_TRY(gather_character(f, *line));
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

/* Blanks out all but the section of one variable, and keeps the line numbers. */
static nb_status keep_variable(char *text, const char *name, nb_error *error) {
    bool found = false;
    bool inside = false;
    for (char *line = text; *line != '\0'; line += strcspn(line, "\n"), line += *line != '\0') {
        const size_t length = strcspn(line, "\n");
        if (starts_with(line, "# name: ")) {
            inside = length == 8 + strlen(name) && strncmp(line + 8, name, length - 8) == 0;
            found = found || inside;
        }
        memset(line, ' ', inside ? 0 : length);
    }
    return found ? NB_OK : NB_FAIL(error, NB_BAD_INPUT, "it has no variable '%.60s'", name);
}

static nb_status read_line(finder *f, char *line) {
    NB_TRY(check_octave_comment(f, line));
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

nb_status rows_find(char *text, const char *name, rows *found, nb_error *error) {
    *found = (rows){.header = ""};
    finder f = {.found = found, .error = error};
    make_plain(text);
    if (*name != '\0') {
        NB_TRY(keep_variable(text, name, error));
    }
    for (char *rest = text; rest != NULL;) {
        f.line++;
        NB_TRY(read_line(&f, strsep(&rest, "\n")));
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
    return NB_OK;
}
