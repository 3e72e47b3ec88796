#include "columns.h"

#include "common/accuracy.h"

#include <nasbench/number.h>

#include <strings.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum {
    MOST_NAMES = 8,
    NO_COLUMN = MOST_NAMES
};

typedef enum role {
    ROLE_LAG, /* or any other index */
    ROLE_REAL,
    ROLE_IMAGINARY,
    ROLE_OTHER,
    ROLES
} role;

typedef struct names {
    role roles[MOST_NAMES];
    size_t count[ROLES], column[ROLES];
} names;

static strip column_of(const table *t, size_t column) {
    return (strip){t->values + column, t->rows, t->columns};
}

static bool is_one_of(const char *word, size_t length, const char *const *words) {
    while (*words != NULL && (strlen(*words) != length || strncasecmp(word, *words, length) != 0)) {
        words++;
    }
    return *words != NULL;
}

/* Re(a), a_re and "real part" are real parts, but a_k is no lag. */
static role role_of(const char *name, const char *end) {
    static const char *const lags[] = {"k",   "n",   "i",     "j",   "lag",     "lags",
                                       "tau", "idx", "index", "row", "unnamed", NULL};
    static const char *const reals[] = {"re", "real", NULL};
    static const char *const imaginaries[] = {"im", "imag", "imaginary", NULL};
    name += strspn(name, " \"'");
    role found = name >= end ? ROLE_LAG : ROLE_OTHER;
    for (const char *word = name; word < end; word++) {
        const size_t length = strspn(word, LETTERS);
        if (is_one_of(word, length, reals)) {
            return ROLE_REAL;
        }
        if (is_one_of(word, length, imaginaries)) {
            return ROLE_IMAGINARY;
        }
        const bool is_whole = length > 1 || word + 1 + strspn(word + 1, " \"'") >= end;
        found = word == name && is_whole && is_one_of(word, length, lags) ? ROLE_LAG : found;
        word += length;
    }
    return found;
}

/* False unless the line has a name for each column. R and pandas give none to their index. */
static bool read_names(const table *t, const char *line, names *found) {
    const char *marks = strpbrk(line, ",;\t") != NULL ? ",;\t" : " ";
    role roles[MOST_NAMES + 1] = {ROLE_LAG};
    size_t count = 0;
    for (line += strspn(line, " ,;\t"); *line != '\0' && count < MOST_NAMES;) {
        const char *closing = *line == '"' ? strchr(line + 1, '"') : NULL;
        const char *end = closing != NULL ? closing + 1 : line + strcspn(line, marks);
        roles[++count] = role_of(line, end);
        line = end + strspn(end, " ,;\t");
    }
    const bool lacks_index = count + 1 == t->columns && strip_counts_up(column_of(t, 0));
    if (count == 0 || t->columns >= MOST_NAMES || (count != t->columns && !lacks_index)) {
        return false;
    }
    *found = (names){0};
    for (size_t i = 0; i < t->columns; i++) {
        const role r = found->roles[i] = roles[i + !lacks_index];
        found->count[r]++;
        found->column[r] = i;
    }
    return true;
}

static bool is_plain(const char *spelling) {
    nb_real unused = 0;
    const char *end = nb_scan_number(spelling, &unused);
    return end != NULL && *end == '\0';
}

/* The spellings of one column, or of two as a+bi. A formula cannot be a part of that, and keeps
 * only the digits of its value. */
static nb_status join_spellings(const table *t, size_t real, size_t imaginary, table *joined,
                                nb_error *error) {
    size_t size = 0;
    for (size_t i = 0; i < t->rows * t->columns; i++) {
        size += strlen(table_spelling(t, t->values + i)) + 2;
    }
    char *to = joined->spellings = malloc(size + 1);
    joined->spelled_at = calloc(t->rows, sizeof *joined->spelled_at);
    if (to == NULL || joined->spelled_at == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < t->rows; i++) {
        const nb_real *row = t->values + i * t->columns;
        const char *first = table_spelling(t, row + real);
        joined->spelled_at[i] = (uint32_t)(to - joined->spellings);
        if (imaginary == NO_COLUMN || row[imaginary] == 0) {
            to = stpcpy(to, first);
        } else if (is_plain(first) && is_plain(table_spelling(t, row + imaginary))) {
            const char *second = table_spelling(t, row + imaginary);
            to += sprintf(to, "%s%s%si", first, strchr("+-", *second) != NULL ? "" : "+", second);
        }
        *to++ = '\0';
    }
    return NB_OK;
}

static nb_status keep_columns(table *t, size_t real, size_t imaginary, nb_error *error) {
    table kept = {.is_single = t->is_single};
    nb_status status =
        table_allocate(&kept, t->rows, 1, imaginary != NO_COLUMN || t->imaginary != NULL, error);
    for (size_t i = 0; status == NB_OK && i < t->rows; i++) {
        const nb_real *row = t->values + i * t->columns;
        kept.values[i] = row[real];
        if (kept.imaginary != NULL) {
            kept.imaginary[i] =
                imaginary != NO_COLUMN ? row[imaginary] : table_entry(t, row + real).im;
        }
    }
    if (status == NB_OK && t->spelled_at != NULL) {
        status = join_spellings(t, real, imaginary, &kept, error);
    }
    kept.lines = t->lines;
    t->lines = NULL;
    table_free(t);
    *t = kept;
    return status;
}

static nb_status keep_named_parts(table *t, const names *n, nb_error *error) {
    for (size_t i = 0; i < t->columns; i++) {
        if ((n->roles[i] == ROLE_LAG || n->roles[i] == ROLE_OTHER) &&
            !strip_counts_up(column_of(t, i))) {
            return NB_FAIL(error, NB_BAD_INPUT,
                           "column %zu is neither re, im nor an index that counts up from 0 or 1; "
                           "list every lag, and nothing else",
                           i + 1);
        }
    }
    return keep_columns(t, n->column[ROLE_REAL], n->column[ROLE_IMAGINARY], error);
}

nb_status columns_follow_heading(table *t, heading above, nb_error *error) {
    names n;
    if (t->layers > 0 || t->columns < 2 || t->was_wrapped) {
        return NB_OK;
    }
    const bool has_title = read_names(t, above.title, &n);
    /* A comment may be prose, such as "real and imaginary". */
    if (!has_title && (!read_names(t, above.comment, &n) ||
                       (n.count[ROLE_OTHER] > 0 && n.count[ROLE_REAL] > 0))) {
        return NB_OK;
    }
    if (n.count[ROLE_REAL] == 1 && n.count[ROLE_IMAGINARY] == 1 && t->imaginary == NULL) {
        return keep_named_parts(t, &n, error);
    }
    /* Any title of one word would pass for the name of a column beside an unnamed index. */
    bool has_lags =
        t->rows > 1 && n.count[ROLE_LAG] + 1 == t->columns &&
        (t->rows > 2 || strpbrk(has_title ? above.title : above.comment, " ,;\t") != NULL);
    size_t values = 0;
    for (size_t i = 0; i < t->columns; i++) {
        has_lags = has_lags && (n.roles[i] != ROLE_LAG || strip_counts_up(column_of(t, i)));
        values = n.roles[i] != ROLE_LAG ? i : values;
    }
    return has_lags ? keep_columns(t, values, NO_COLUMN, error) : NB_OK;
}

/* Two columns, after any index; R writes row names before that. */
static bool ends_in_two_columns(const table *t) {
    bool fits = t->layers == 0 && t->rows > 1 && t->columns >= 2 && t->columns <= 4;
    for (size_t i = 0; fits && i + 2 < t->columns; i++) {
        fits = strip_counts_up(column_of(t, i));
    }
    return fits;
}

bool columns_may_be_parts(const table *t) {
    return ends_in_two_columns(t) && t->imaginary == NULL &&
           fabsq(t->values[t->columns - 1]) <=
               ROUNDING_OF_ASSEMBLY * fabsq(t->values[t->columns - 2]);
}

/* Rising whole numbers, or times from 0. */
static bool may_be_lags(strip s) {
    bool rises = s.count > 2;
    for (const nb_real *at = s.first; rises && at < s.first + s.count * s.stride; at += s.stride) {
        rises = (at == s.first || *at > *(at - s.stride)) && (*s.first == 0 || *at == rintq(*at));
    }
    return rises;
}

/* What else than re and im the last two columns may be; or null. */
static const char *other_reading(const table *t, heading above) {
    names n;
    if (read_names(t, above.title, &n) && strpbrk(above.title, " ,;\t") != NULL) {
        return "its header names other things than re and im";
    }
    if (t->rows == 2 && t->columns == 2) {
        return "if it is a matrix, give both triangles";
    }
    if (t->rows > 2 && strip_counts_up(column_of(t, t->columns - 1))) {
        return t->lines != NULL ? "if the last column is the lag, put the line 'value lag' above"
                                : "if the last column is the lag, put it first";
    }
    return may_be_lags(column_of(t, t->columns - 2))
               ? "if a column holds lags, list every one from 0"
               : NULL;
}

nb_status columns_guess(table *t, heading above, const char **doubt, nb_error *error) {
    if (!ends_in_two_columns(t)) {
        return NB_BAD_INPUT;
    }
    const size_t last = t->columns - 1;
    if (!columns_may_be_parts(t)) {
        if (t->rows == 2 || !strip_counts_up(column_of(t, last))) {
            return NB_BAD_INPUT;
        }
        *doubt = "its last column is taken as an index, and the one before it as the values";
        return keep_columns(t, last - 1, NO_COLUMN, error);
    }
    const char *other = other_reading(t, above);
    if (other != NULL) {
        const nb_error cause = *error;
        return NB_FAIL(error, NB_BAD_INPUT, "%.250s; %s; for real and imaginary parts, %s",
                       cause.message, other,
                       t->lines != NULL ? "put the header line 're im' above them"
                                        : "save one complex array");
    }
    *doubt = t->lines != NULL ? "its last two columns are taken as real and imaginary parts; the "
                                "header line 're im' would confirm that"
                              : "its last two columns are taken as real and imaginary parts";
    return keep_columns(t, last - 1, last, error);
}
