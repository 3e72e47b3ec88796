/* The first column from a file, as people and programs save it. Where a file can be read in two
 * ways, both are tried, and it is refused unless exactly one result remains. */
#include "column.h"
#include "rows.h"

#include <nasbench/encoding.h>

enum {
    MAX_BYTES = 128 << 20
};

typedef struct reading {
    table table;
    strip column;
    nb_status status;
    nb_error error;
} reading;

static nb_status keep(const nb_host *host, const reading *r, nb_symbol_instance *instance,
                      nb_error *error) {
    const strip column = r->column;
    if (column.count > 2 && strip_counts_up(column)) {
        host->warn(host, "file: the column counts up like an index; are its values missing?");
    }
    column_entry *entries = malloc(column.count * sizeof *entries);
    if (entries == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < column.count; i++) {
        const nb_real *value = column.first + i * column.stride;
        entries[i] = (column_entry){*value, table_spelling(&r->table, value)};
    }
    instance->order = (int64_t)column.count;
    const nb_status status = column_keep(entries, column.count, instance, error);
    free(entries);
    return status;
}

static void finish(reading *r) {
    if (r->status == NB_OK) {
        r->status = table_first_column(&r->table, &r->column, &r->error);
    }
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

static void warn_of_doubts(const nb_host *host, const rows *source) {
    nb_error doubt;
    if (source->doubtful_title > 0) {
        nb_explain(&doubt, "file: line %zu is taken as a title, though it ends in a number",
                   source->doubtful_title);
        host->warn(host, doubt.message);
    }
    if (source->count > 1 && strcmp(source->items[0].text, "0") == 0 && *source->header == '\0' &&
        !source->bracketed) {
        nb_explain(&doubt,
                   "file: the 0 on line %zu is taken as the diagonal; if it is the header "
                   "that pandas writes, remove it",
                   source->items[0].line);
        host->warn(host, doubt.message);
    }
}

static nb_status read_rows(const nb_host *host, const rows *source, nb_symbol_instance *instance,
                           nb_error *error) {
    reading plain = {0};
    reading decimal = {.status = NB_NOT_APPLICABLE};
    plain.status = table_from_rows(source, COMMA_SEPARATES, &plain.table, &plain.error);
    finish(&plain);
    if (may_have_decimal_commas(source)) {
        decimal.status = table_from_rows(source, COMMA_IS_DECIMAL, &decimal.table, &decimal.error);
        finish(&decimal);
    }
    const bool decimal_got_further =
        decimal.status != NB_NOT_APPLICABLE &&
        (decimal.table.rows > plain.table.rows ||
         (plain.status != NB_OK && strstr(decimal.error.message, "ambiguous") != NULL));
    const reading *chosen =
        plain.status != NB_OK && (decimal.status == NB_OK || decimal_got_further) ? &decimal
                                                                                  : &plain;
    nb_status status = chosen->status;
    *error = chosen->error;
    if (plain.status == NB_OK && decimal.status == NB_OK &&
        !strips_agree(plain.column, decimal.column)) {
        status = NB_FAIL(error, NB_BAD_INPUT,
                         "line %zu: ambiguous: the comma in '%.30s' may be decimal or separate two "
                         "numbers; write decimal points, or a space after a separating comma",
                         source->items[0].line, source->items[0].text);
    }
    if (status == NB_OK) {
        status = keep(host, chosen, instance, error);
    }
    table_free(&plain.table);
    table_free(&decimal.table);
    return status;
}

static nb_status read_text(const nb_host *host, const char *bytes, size_t length,
                           nb_symbol_instance *instance, nb_error *error) {
    char *text = NULL;
    rows source = {0};
    nb_status status = nb_decode_text(bytes, length, &text, error);
    if (status == NB_OK) {
        status = rows_find(text, &source, error);
    }
    if (status == NB_OK) {
        status = read_rows(host, &source, instance, error);
    }
    if (status == NB_OK) {
        warn_of_doubts(host, &source);
    }
    free(source.items);
    free(text);
    return status;
}

static nb_status read_npy(const nb_host *host, const char *bytes, size_t length,
                          nb_symbol_instance *instance, nb_error *error) {
    reading r = {0};
    r.status = table_from_npy(bytes, length, &r.table, &r.error);
    finish(&r);
    *error = r.error;
    nb_status status = r.status;
    if (status == NB_OK) {
        status = keep(host, &r, instance, error);
    }
    table_free(&r.table);
    return status;
}

static nb_status open_file(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                           nb_error *error) {
    if (*arguments == '\0') {
        return NB_FAIL(error, NB_BAD_INPUT, "it needs a path, or - for standard input");
    }
    char *bytes = NULL;
    size_t length = 0;
    nb_status status = host->read_input(host, arguments, MAX_BYTES, &bytes, &length, error);
    if (status == NB_OK) {
        status = strncmp(bytes, "\x93NUMPY", 6) == 0
                     ? read_npy(host, bytes, length, instance, error)
                     : read_text(host, bytes, length, instance, error);
    }
    free(bytes);
    return status;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin =
            NB_SYMBOL_PLUGIN("file", NASBENCH_VERSION,
                             "the first column from a text or .npy file; - is standard input"),
        .usage = "file:PATH",
        .example = "../../share/nasbench/examples/stencil.txt",
        .open = open_file,
        .close = column_close,
        .coefficients = column_coefficients,
        .expansions = column_expansions,
    };
    return &symbol.plugin;
}
