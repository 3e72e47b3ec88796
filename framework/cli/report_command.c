#include "base/input.h"
#include "base/must.h"
#include "base/text.h"
#include "cli/command.h"
#include "paper/paper.h"
#include "report/document.h"
#include "report/error_sheet.h"
#include "report/stored.h"
#include "report/stored_suite.h"
#include "report/suite_report.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_STORED_BYTES = 256 << 20
};

/* Each list has room for all the files. */
typedef struct stored {
    nb_results *runs;
    nb_suite_results *suites;
    size_t run_count, suite_count;
} stored;

static nb_status parse(const char *text, size_t length, stored *s, nb_error *error) {
    const nb_status status = nb_parse_suite(text, length, &s->suites[s->suite_count], error);
    if (status == NB_NOT_APPLICABLE) {
        return nb_parse_results(text, length, &s->runs[s->run_count++], error);
    }
    s->suite_count++;
    return status;
}

static nb_status load(const nb_host *host, const char *path, stored *s, nb_error *error) {
    char *text = NULL;
    size_t length = 0;
    nb_status status = nb_read_input(host, path, MAX_STORED_BYTES, &text, &length, error);
    if (status == NB_OK) {
        status = nb_blame(error, parse(text, length, s, error), path);
    }
    free(text);
    return status;
}

/* Takes over the path. */
static void add_if_there(nb_strings *paths, char *path) {
    if (access(path, F_OK) == 0) {
        nb_strings_add(paths, path);
    } else {
        free(path);
    }
}

/* A folder stands for its results.json, or for the tables that `paper` stored in it, and for its
 * suite.json. */
static nb_status add_paths(nb_strings *paths, const char *operand, nb_error *error) {
    struct stat status;
    if (stat(operand, &status) != 0 || !S_ISDIR(status.st_mode)) {
        nb_strings_add(paths, nb_must_copy(operand));
        return NB_OK;
    }
    const size_t before = paths->count;
    for (int table = 1; table <= NB_PAPER_TABLES; table++) {
        add_if_there(paths, nb_must_format("%s/table-%d.json", operand, table));
    }
    if (paths->count == before) {
        add_if_there(paths, nb_must_format("%s/results.json", operand));
    }
    add_if_there(paths, nb_must_format("%s/suite.json", operand));
    return paths->count > before
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT, "found no results.json or suite.json in %s", operand);
}

static nb_status redraw(const nb_invocation *invocation, const stored *s, nb_error *error) {
    const nb_host *host = &invocation->session->host;
    nb_document document = {.title = s->run_count > 0 ? "nasbench results" : "nasbench suite"};
    if (s->suite_count > 0) {
        NB_TRY(nb_document_add_suites(&document, s->suites, s->suite_count, host, error));
    }
    nb_status status = NB_OK;
    nb_folder folder;
    if (invocation->arguments.out == NULL) {
        nb_write_sheets(invocation->out, NB_PLAIN, &document);
        nb_write_error_sheets(invocation->out, NB_PLAIN, s->runs, s->run_count);
    } else {
        status = nb_folder_open(&folder, invocation->arguments.out, error);
        if (status == NB_OK) {
            nb_document_add_runs(&document, s->runs, s->run_count);
            return nb_document_publish(&document, &folder, host, error);
        }
    }
    nb_document_free(&document);
    return status;
}

static nb_status report_on(const nb_invocation *invocation, const nb_strings *paths,
                           nb_error *error) {
    stored s = {.runs = nb_must_allocate(paths->count, sizeof *s.runs),
                .suites = nb_must_allocate(paths->count, sizeof *s.suites)};
    nb_status status = NB_OK;
    for (size_t i = 0; status == NB_OK && i < paths->count; i++) {
        status = load(&invocation->session->host, paths->items[i], &s, error);
    }
    if (status == NB_OK) {
        status = redraw(invocation, &s, error);
    }
    for (size_t i = 0; i < paths->count; i++) {
        nb_results_free(&s.runs[i]);
        nb_suite_results_free(&s.suites[i]);
    }
    free(s.runs);
    free(s.suites);
    return status;
}

nb_status nb_report_command(const nb_invocation *invocation, nb_error *error) {
    nb_strings paths = {0};
    nb_status status = NB_OK;
    for (size_t i = 0; status == NB_OK && i < invocation->arguments.operands.count; i++) {
        status = add_paths(&paths, invocation->arguments.operands.items[i], error);
    }
    if (status == NB_OK) {
        status = report_on(invocation, &paths, error);
    }
    nb_strings_free(&paths);
    return status;
}
