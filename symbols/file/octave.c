#include "octave.h"

#include "rows.h"
#include "sparse.h"
#include "stack.h"

#include <nasbench/number.h>

#include <float.h>
#include <math.h>

#define BLANKS " \t\r\n"

typedef struct variable {
    char *text;
    char type[64];
    char *at; /* the next number; null after one that could not be read */
    const char *last;
} variable;

static char *next_line(char *line) {
    line += strcspn(line, "\r\n");
    return line + strspn(line, "\r\n");
}

/* What follows the key on the first line that starts with it; or null. */
static char *field(char *text, const char *key) {
    for (char *at = text; (at = strstr(at, key)) != NULL; at++) {
        if (at == text || at[-1] == '\n' || at[-1] == '\r') {
            return at + strlen(key);
        }
    }
    return NULL;
}

static size_t size_field(const variable *v, const char *key) {
    const char *value = field(v->text, key);
    return value != NULL ? strtoul(value, NULL, 10) : 0;
}

static size_t line_of(const char *text, const char *at) {
    size_t line = 1;
    for (; text < at; text++) {
        line += *text == '\n' || (*text == '\r' && text[1] != '\n');
    }
    return line;
}

nb_status octave_keep_variable(char *text, const char *name, nb_error *error) {
    if (*name == '\0') {
        char *first = field(text, "# name: ");
        const char *second = first != NULL ? field(first, "# name: ") : NULL;
        return second == NULL
                   ? NB_OK
                   : NB_FAIL(error, NB_BAD_INPUT,
                             "line %zu: a second variable; name one, as in file:PATH:NAME",
                             line_of(text, second));
    }
    size_t matches = 0;
    bool inside = false;
    for (char *line = text; *line != '\0'; line = next_line(line)) {
        const size_t length = strcspn(line, "\r\n");
        if (strncmp(line, "# name: ", 8) == 0) {
            inside = length == 8 + strlen(name) && strncmp(line + 8, name, length - 8) == 0;
            matches += inside;
        }
        memset(line, ' ', inside ? 0 : length);
    }
    return matches == 1 ? NB_OK
                        : NB_FAIL(error, NB_BAD_INPUT, "it has %s variable '%.60s'",
                                  matches == 0 ? "no" : "more than one", name);
}

static bool is(const variable *v, const char *word) {
    return strstr(v->type, word) != NULL;
}

static size_t take_size(variable *v) {
    if (v->at == NULL) {
        return 0;
    }
    v->last = v->at += strspn(v->at, BLANKS);
    const size_t size = strtoul(v->at, &v->at, 10);
    v->at = v->at > v->last && strchr(BLANKS, *v->at) != NULL ? v->at : NULL;
    return size;
}

static nb_real take_real(variable *v) {
    nb_real value = 0;
    if (v->at != NULL) {
        v->last = v->at += strspn(v->at, BLANKS "(,");
        const char *end = nb_scan_decimal(v->at, &value);
        v->at = end != NULL ? v->at + (end - v->at) + (*end == ')') : NULL;
    }
    return value;
}

static nb_status require_numbers(const variable *v, nb_error *error) {
    return v->at != NULL
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT, "line %zu: a finite number of Octave's %s is missing",
                         line_of(v->text, v->last), v->type);
}

static nb_status require_end(const variable *v, nb_error *error) {
    const char *rest = v->at + strspn(v->at, BLANKS);
    return *rest == '\0' || *rest == '#'
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT, "line %zu: more entries follow than it declares",
                         line_of(v->text, rest));
}

/* In doubles and with Octave's slack at the limit, so that the entries are those that it shows. */
static nb_status read_range(variable *v, table *t, nb_error *error) {
    const double base = (double)take_real(v);
    const double limit = (double)take_real(v);
    const double step = (double)take_real(v);
    NB_TRY(require_numbers(v, error));
    NB_TRY(require_end(v, error));
    const double steps = step != 0 ? round((limit - base) / step) : 0;
    const bool overshoots = (base + steps * step - limit) * copysign(1, step) >
                            3 * DBL_EPSILON * fmax(fabs(base), fabs(limit));
    /* A constant range has its length in place of the limit. */
    const double count = step != 0 ? steps + !overshoots : limit;
    NB_TRY(table_allocate(t, 1, (size_t)fmin(fmax(count, 0), TABLE_MAX_VALUES + 1), false, error));
    for (size_t i = 0; i < t->columns; i++) {
        const double value = base + (double)i * step;
        t->values[i] = (value - limit) * step > 0 ? limit : value;
    }
    return table_require_finite(t, error);
}

/* A sparse matrix lists places and values, a diagonal one values, and a permutation places. */
static nb_status read_listed(variable *v, sparse *matrix, table *t, nb_error *error) {
    const bool is_sparse = is(v, "sparse");
    const bool permutes = is(v, "permutation");
    const bool is_complex = is(v, "complex");
    const bool by_rows = field(v->text, "# orient: r") != NULL;
    const size_t height = size_field(v, permutes ? "# size: " : "# rows: ");
    const size_t width = permutes ? height : size_field(v, "# columns: ");
    const size_t diagonal = height < width ? height : width;
    const size_t count = is_sparse ? size_field(v, "# nnz: ") : diagonal;
    NB_TRY(sparse_start(matrix, height, width, is_complex, t, error));
    t->is_single = is(v, "float");
    for (size_t i = 0; i < count; i++) {
        const size_t down = is_sparse || permutes ? take_size(v) - 1 : i;
        const size_t across = is_sparse ? take_size(v) - 1 : i;
        nb_complex value = {permutes ? 1 : take_real(v), 0};
        value.im = is_complex ? take_real(v) : 0;
        NB_TRY(require_numbers(v, error));
        NB_TRY(sparse_add(matrix, by_rows ? across : down, by_rows ? down : across, value, error));
    }
    NB_TRY(require_end(v, error));
    return sparse_finish(matrix, error);
}

/* Its extents, and then one entry a line. */
static nb_status read_array(variable *v, table *t, nb_error *error) {
    const size_t dimensions = size_field(v, "# ndims: ");
    if (dimensions > 3) {
        return NB_FAIL(error, NB_BAD_INPUT, "it has more than three dimensions");
    }
    char *start = v->at;
    size_t extents[3] = {1, 1, 1};
    for (size_t i = 0; i < dimensions; i++) {
        extents[i] = take_size(v);
    }
    NB_TRY(require_numbers(v, error));
    memset(start, ' ', (size_t)(v->at - start));
    rows source = {0};
    nb_status status = rows_find(v->text, &source, error);
    status = status == NB_OK ? table_from_rows(&source, COMMA_SEPARATES, t, error) : status;
    free(source.items);
    NB_TRY(status);
    const double count = (double)extents[0] * (double)extents[1] * (double)extents[2];
    if (t->columns != 1 || (double)t->rows != count) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "it has %zu lines of entries, but its header calls for %.0f", t->rows,
                       count);
    }
    t->is_single = is(v, "float");
    return stack_arrange(t, extents, error);
}

nb_status table_from_octave(char *text, table *t, nb_error *error) {
    char *name = field(text, "# name: ");
    char *type = name != NULL ? field(name, "# type: ") : NULL;
    if (type == NULL) {
        return NB_NOT_APPLICABLE;
    }
    variable v = {.text = text, .at = next_line(type)};
    snprintf(v.type, sizeof v.type, "%.*s", (int)strcspn(type, "\r\n"), type);
    while (*v.at == '#') {
        v.at = next_line(v.at);
    }
    if (is(&v, "string") || is(&v, "cell") || is(&v, "struct") || is(&v, "function")) {
        return NB_FAIL(error, NB_BAD_INPUT, "line %zu: Octave's %s is not an array of numbers",
                       line_of(text, type), v.type);
    }
    if (is(&v, "range")) {
        return read_range(&v, t, error);
    }
    if (is(&v, "sparse") || is(&v, "diagonal") || is(&v, "permutation")) {
        sparse matrix = {0};
        const nb_status status = read_listed(&v, &matrix, t, error);
        free(matrix.listed);
        return status;
    }
    return field(type, "# ndims: ") != NULL ? read_array(&v, t, error) : NB_NOT_APPLICABLE;
}
