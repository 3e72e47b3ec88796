/* Where a text can be read in two ways, both are tried, and it is refused unless one result
 * remains. */
#include "source.h"

#include "columns.h"
#include "formats.h"
#include "octave.h"
#include "rows.h"

#include <nasbench/encoding.h>

#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_STREAMED = 128 << 20, /* a device or a pipe may never end */
    MOST_BYTES = 2047 << 20,
    NUMPY_WIDTH = 75 /* of its lines, with the bracket */
};

typedef struct trial {
    reading reading;
    nb_status status;
    nb_error error;
    bool has_table; /* whether or not it stands for anything */
} trial;

static size_t most_bytes(const char *path) {
    struct stat about;
    return strcmp(path, "-") == 0 || (stat(path, &about) == 0 && !S_ISREG(about.st_mode))
               ? MOST_STREAMED
               : MOST_BYTES;
}

static bool may_have_decimal_commas(const rows *source) {
    bool has_comma = false;
    for (size_t i = 0; i < source->count; i++) {
        has_comma = has_comma || strchr(source->items[i].text, ',') != NULL;
    }
    /* A header such as "k,value" shows that commas separate. */
    const char *comma = strchr(source->header, ',');
    const bool header_splits =
        comma != NULL && comma[1] != ' ' && strpbrk(source->header, ";\t") == NULL;
    return has_comma && !source->bracketed && !header_splits;
}

static void warn(const nb_host *host, const char *doubt) {
    nb_error warning;
    nb_explain(&warning, "file: %s", doubt);
    host->warn(host, warning.message);
}

static void warn_of_doubts(const nb_host *host, const rows *source, const reading *r) {
    nb_error doubt;
    if (source->doubtful_title > 0) {
        nb_explain(
            &doubt,
            "file: line %zu is taken as a title; if it is a value, write it as a plain number",
            source->doubtful_title);
        host->warn(host, doubt.message);
    }
    if (source->doubtful_blank > 0) {
        nb_explain(&doubt,
                   "file: on line %zu, an imaginary number after a blank is taken as a value of "
                   "its own; if it is a part of the one before, remove the blank",
                   source->doubtful_blank);
        host->warn(host, doubt.message);
    }
    if (source->empty_line > 0 && r->layout.depends_on_lines) {
        nb_explain(&doubt,
                   "file: line %zu is empty, and the later entries move up; if it stands for a "
                   "zero, write 0",
                   source->empty_line);
        host->warn(host, doubt.message);
    }
    if (r->table.was_wrapped && (r->table.rows > 1 || source->count < 2 ||
                                 (r->table.columns - 1) / 5 + 1 != source->count)) {
        nb_explain(&doubt,
                   "file: line %zu is shorter than the others, so all are taken as one list that "
                   "is wrapped",
                   source->items[source->count - 1].line);
        host->warn(host, doubt.message);
    }
    if (source->count > 1 && strcmp(source->items[0].text, "0") == 0 && *source->header == '\0' &&
        !source->bracketed && r->table.columns == 1) {
        nb_explain(&doubt,
                   "file: the 0 on line %zu is taken as the diagonal; if it is the header "
                   "that pandas writes, remove it",
                   source->items[0].line);
        host->warn(host, doubt.message);
    }
}

/* Columns of lags and parts make a first column, which not every caller wants. */
static bool takes_columns(interpreter *interpret) {
    return interpret != layout_find_square;
}

static heading heading_of(const rows *source) {
    return (heading){source->header, source->comment};
}

/* About as long as NumPy lets them grow. */
static bool has_full_lines(const rows *source, const table *t) {
    const size_t width = strlen(source->items[0].text);
    return width < NUMPY_WIDTH && width + width / t->columns + 4 >= NUMPY_WIDTH;
}

/* One list in brackets may be wrapped into lines of equal length; but they may be MATLAB's rows. */
static bool may_be_wrapped(const rows *source, const table *t) {
    return source->may_wrap && t->rows > 1 &&
           (has_full_lines(source, t) ||
            (t->columns > 2 && t->rows != t->columns && !columns_may_be_parts(t)));
}

static bool is_surely_wrapped(const rows *source, const table *t) {
    return source->may_wrap && source->is_from_numpy && t->rows > 1 &&
           (t->rows != t->columns || t->values[1] != t->values[t->columns] ||
            table_entry(t, t->values + 1).im != -table_entry(t, t->values + t->columns).im);
}

static void unwrap(table *t) {
    t->columns *= t->rows;
    t->rows = 1;
}

/* For a table that was refused as it stands. These readings come last, so they displace none. */
static nb_status reinterpret(const nb_host *host, const rows *source, interpreter *interpret,
                             reading *r, nb_error *error) {
    table *t = &r->table;
    const char *doubt = NULL;
    if (!takes_columns(interpret) || r->layout.is_ambiguous) {
        return NB_BAD_INPUT;
    }
    if (may_be_wrapped(source, t)) {
        if (t->rows == t->columns || !has_full_lines(source, t)) {
            doubt = "the lines in its brackets are taken as one list that is wrapped";
        }
        unwrap(t);
    } else {
        NB_TRY(columns_guess(t, heading_of(source), &doubt, error));
    }
    NB_TRY(interpret(t, &r->layout, error));
    if (doubt != NULL) {
        warn(host, doubt);
    }
    return NB_OK;
}

static trial try_commas(const rows *source, comma_role role, interpreter *interpret) {
    trial t = {0};
    t.status = table_from_rows(source, role, &t.reading.table, &t.error);
    if (t.status == NB_OK && takes_columns(interpret)) {
        if (is_surely_wrapped(source, &t.reading.table)) {
            unwrap(&t.reading.table);
        }
        t.status = columns_follow_heading(&t.reading.table, heading_of(source), &t.error);
    }
    t.has_table = t.status == NB_OK;
    if (t.has_table) {
        t.status = interpret(&t.reading.table, &t.reading.layout, &t.error);
    }
    return t;
}

static nb_status read_rows(const nb_host *host, const rows *source, interpreter *interpret,
                           reading *result, nb_error *error) {
    trial plain = try_commas(source, COMMA_SEPARATES, interpret);
    trial decimal = may_have_decimal_commas(source)
                        ? try_commas(source, COMMA_IS_DECIMAL, interpret)
                        : (trial){.status = NB_NOT_APPLICABLE};
    const bool decimal_got_further =
        decimal.status != NB_NOT_APPLICABLE &&
        (decimal.reading.table.rows > plain.reading.table.rows ||
         decimal.reading.table.is_ambiguous || decimal.reading.layout.is_ambiguous);
    const bool is_decimal =
        plain.status != NB_OK && (decimal.status == NB_OK || decimal_got_further);
    const bool disagree =
        plain.status == NB_OK && decimal.status == NB_OK &&
        !strips_agree(plain.reading.layout.matrix.column, decimal.reading.layout.matrix.column);
    if (is_decimal && decimal.status == NB_OK && plain.has_table &&
        columns_may_be_parts(&plain.reading.table)) {
        warn(host, "its commas are taken as decimal; if they separate real and imaginary parts, "
                   "put the header line 're,im' above them");
    }
    const trial *chosen = is_decimal ? &decimal : &plain;
    *result = chosen->reading;
    result->layout.matrix.table = &result->table;
    *error = chosen->error;
    table_free(is_decimal ? &plain.reading.table : &decimal.reading.table);
    if (disagree) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "line %zu: ambiguous: the comma in '%.30s' may be decimal or separate two "
                       "numbers; write decimal points, or a space after a separating comma",
                       source->items[0].line, source->items[0].text);
    }
    return chosen->status == NB_BAD_INPUT && chosen->has_table
               ? reinterpret(host, source, interpret, result, error)
               : chosen->status;
}

/* For a format that states its own rows and columns. */
static nb_status interpret_array(const nb_host *host, interpreter *interpret, reading *result,
                                 nb_error *error) {
    const rows no_text = {.header = "", .comment = ""};
    const bool was_sparse = result->table.spelled_at != NULL && result->table.spellings == NULL;
    const nb_status status = interpret(&result->table, &result->layout, error);
    return status == NB_BAD_INPUT && !was_sparse
               ? reinterpret(host, &no_text, interpret, result, error)
               : status;
}

static nb_status read_text(const nb_host *host, char *text, const char *name,
                           interpreter *interpret, reading *result, nb_error *error) {
    if (strncasecmp(text, "%%MatrixMarket", 14) == 0 && *name == '\0') {
        NB_TRY(table_from_matrix_market(text, &result->table, error));
        return interpret(&result->table, &result->layout, error);
    }
    NB_TRY(octave_keep_variable(text, name, error));
    nb_status status = table_from_octave(text, &result->table, error);
    if (status != NB_NOT_APPLICABLE) {
        return status == NB_OK ? interpret_array(host, interpret, result, error) : status;
    }
    rows source = {0};
    status = rows_find(text, &source, error);
    if (status == NB_OK) {
        status = read_rows(host, &source, interpret, result, error);
    }
    if (status == NB_OK) {
        warn_of_doubts(host, &source, result);
    }
    free(source.items);
    return status;
}

static bool starts_with(const char *bytes, const char *magic) {
    return strncmp(bytes, magic, strlen(magic)) == 0;
}

static nb_status read_bytes(const nb_host *host, const char *bytes, size_t length, const char *name,
                            interpreter *interpret, reading *result, nb_error *error) {
    const bool is_npy = starts_with(bytes, "\x93NUMPY");
    if (is_npy && *name != '\0') {
        return NB_FAIL(error, NB_BAD_INPUT, "it has one array, and no names");
    }
    if (is_npy || is_archive(bytes, length)) {
        NB_TRY(is_npy ? table_from_npy(bytes, length, &result->table, error)
                      : table_from_archive(bytes, length, name, &result->table, error));
        return interpret_array(host, interpret, result, error);
    }
    if (starts_with(bytes, "\xD0\xCF\x11\xE0")) {
        return NB_FAIL(error, NB_BAD_INPUT, "it is an Excel workbook (.xls); save it as CSV");
    }
    char *text = NULL;
    nb_status status = nb_decode_text(bytes, length, &text, error);
    if (status == NB_OK) {
        status = read_text(host, text, name, interpret, result, error);
    }
    free(text);
    return status;
}

/* The colon after the path of an archive, whose names may have colons too; or null. */
static const char *colon_after_archive(const char *argument) {
    const char *found = NULL;
    for (const char *at = argument; (at = strchr(at, ':')) != NULL; at++) {
        const char *suffix = at - argument > 4 ? at - 4 : "";
        if (strncasecmp(suffix, ".npz", 4) == 0 || strncasecmp(suffix, ".mat", 4) == 0 ||
            (at == argument + 1 && *argument == '-')) {
            found = at;
        }
    }
    return found;
}

nb_status source_read(const nb_host *host, const char *argument, interpreter *interpret,
                      reading *result, nb_error *error) {
    *result = (reading){0};
    if (*argument == '\0') {
        return NB_FAIL(error, NB_BAD_INPUT, "it needs a path, or - for standard input");
    }
    const char *sure_colon = colon_after_archive(argument);
    const char *colon = sure_colon != NULL ? sure_colon : strrchr(argument, ':');
    const char *name = "";
    char *bytes = NULL;
    size_t length = 0;
    nb_status status =
        host->read_input(host, argument, most_bytes(argument), &bytes, &length, error);
    /* A path may have a colon too, so it is split only if there is no such file. */
    if (status != NB_OK && colon != NULL && access(argument, F_OK) != 0) {
        char *path = strndup(argument, (size_t)(colon - argument));
        name = colon + 1;
        nb_error ignored;
        status = path != NULL ? host->read_input(host, path, most_bytes(path), &bytes, &length,
                                                 sure_colon != NULL ? error : &ignored)
                              : NB_OUT_OF_MEMORY(error);
        free(path);
    }
    if (status == NB_OK) {
        status = read_bytes(host, bytes, length, name, interpret, result, error);
    }
    free(bytes);
    return status;
}
