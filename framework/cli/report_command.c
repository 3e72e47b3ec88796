#include "base/input.h"
#include "base/must.h"
#include "base/text.h"
#include "cli/command.h"
#include "paper/paper.h"
#include "report/document.h"
#include "report/error_sheet.h"
#include "report/stored.h"

#include <stdlib.h>
#include <sys/stat.h>

enum {
    MAX_STORED_BYTES = 256 << 20
};

static nb_status load(const nb_host *host, const char *path, nb_results *results, nb_error *error) {
    char *text = NULL;
    size_t length = 0;
    nb_status status = nb_read_input(host, path, MAX_STORED_BYTES, &text, &length, error);
    if (status == NB_OK) {
        status = nb_blame(error, nb_parse_results(text, length, results, error), path);
    }
    free(text);
    return status;
}

/* A folder stands for its results.json, or for the tables that `paper` stored in it. */
static void add_paths(nb_strings *paths, const char *operand) {
    struct stat status;
    if (stat(operand, &status) != 0 || !S_ISDIR(status.st_mode)) {
        nb_strings_add(paths, nb_must_copy(operand));
        return;
    }
    const size_t before = paths->count;
    for (int table = 1; table <= NB_PAPER_TABLES; table++) {
        char *path = nb_must_format("%s/table-%d.json", operand, table);
        if (stat(path, &status) == 0) {
            nb_strings_add(paths, path);
        } else {
            free(path);
        }
    }
    if (paths->count == before) {
        nb_strings_add(paths, nb_must_format("%s/results.json", operand));
    }
}

static nb_status redraw(const nb_invocation *invocation, const nb_strings *paths, nb_results *runs,
                        nb_error *error) {
    const nb_host *host = &invocation->session->host;
    for (size_t i = 0; i < paths->count; i++) {
        NB_TRY(load(host, paths->items[i], &runs[i], error));
    }
    if (invocation->arguments.out == NULL) {
        nb_write_error_sheets(invocation->out, NB_PLAIN, runs, paths->count);
        return NB_OK;
    }
    nb_folder folder;
    NB_TRY(nb_folder_open(&folder, invocation->arguments.out, error));
    nb_document document = {.title = "nasbench results"};
    nb_document_add_runs(&document, runs, paths->count);
    return nb_document_publish(&document, &folder, host, error);
}

nb_status nb_report_command(const nb_invocation *invocation, nb_error *error) {
    nb_strings paths = {0};
    for (size_t i = 0; i < invocation->arguments.operands.count; i++) {
        add_paths(&paths, invocation->arguments.operands.items[i]);
    }
    nb_results *runs = nb_must_allocate(paths.count, sizeof *runs);
    const nb_status status = redraw(invocation, &paths, runs, error);
    for (size_t i = 0; i < paths.count; i++) {
        nb_results_free(&runs[i]);
    }
    free(runs);
    nb_strings_free(&paths);
    return status;
}
