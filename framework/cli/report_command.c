#include "base/input.h"
#include "base/must.h"
#include "base/text.h"
#include "cli/command.h"
#include "report/document.h"
#include "report/stored.h"

#include <stdlib.h>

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

static nb_status redraw(const nb_invocation *invocation, nb_results *runs, nb_error *error) {
    const nb_words *paths = &invocation->arguments.operands;
    const nb_host *host = &invocation->session->host;
    for (size_t i = 0; i < paths->count; i++) {
        NB_TRY(load(host, paths->items[i], &runs[i], error));
    }
    nb_folder folder;
    NB_TRY(nb_folder_open(&folder, invocation->arguments.out, error));
    nb_document document = {.title = "nasbench results"};
    nb_document_add_runs(&document, runs, paths->count);
    return nb_document_publish(&document, &folder, host, error);
}

nb_status nb_report_command(const nb_invocation *invocation, nb_error *error) {
    const size_t count = invocation->arguments.operands.count;
    if (invocation->arguments.out == NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "report needs --out DIR");
    }
    nb_results *runs = nb_must_allocate(count, sizeof *runs);
    const nb_status status = redraw(invocation, runs, error);
    for (size_t i = 0; i < count; i++) {
        nb_results_free(&runs[i]);
    }
    free(runs);
    return status;
}
