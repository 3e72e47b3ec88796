#include "cli/messages.h"
#include "cli/values.h"
#include "report/stored_suite.h"
#include "report/suite_report.h"
#include "sweep/isolate.h"

static nb_status deliver(const nb_invocation *invocation, nb_format format,
                         const nb_suite_results *results, nb_folder *folder, nb_error *error) {
    nb_document document = {.title = "nasbench suite"};
    NB_TRY(nb_document_add_suites(&document, results, 1, &invocation->session->host, error));
    if (format == NB_FORMAT_CSV || format == NB_FORMAT_JSON) {
        (format == NB_FORMAT_CSV ? nb_write_suite_csv : nb_write_suite_json)(invocation->out,
                                                                             results);
    } else {
        nb_write_sheets(invocation->out, (nb_markup)format, &document);
    }
    nb_flush_output(invocation->out, error);
    if (folder->path == NULL) {
        nb_document_free(&document);
    } else {
        NB_WRITE(folder, "suite", ".csv", stream) {
            nb_write_suite_csv(stream, results);
        }
        NB_WRITE(folder, "suite", ".json", stream) {
            nb_write_suite_json(stream, results);
        }
        NB_TRY(nb_document_publish(&document, folder, &invocation->session->host, error));
    }
    nb_tally tally = {0};
    for (const nb_suite_row *row = results->rows; row < results->rows + results->count; row++) {
        nb_tally_add(&tally, row->status, row->method, row->reason);
    }
    return nb_tally_status(&tally, error);
}

nb_status nb_suite_command(const nb_invocation *invocation, nb_error *error) {
    const nb_arguments *a = &invocation->arguments;
    if (!a->suite) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "--problems selects from the standard suite; add --suite");
    }
    if (a->symbols.count > 0 || a->sizes != NULL || a->precond != NULL || a->index != NULL ||
        a->window != NULL || a->reference != NULL || a->ring) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "--suite has its own problems and reference, so it takes no --symbol, --n, "
                       "--precond, --ring, --index, --window or --reference");
    }
    nb_sweep settings = {.methods = a->methods,
                         .levels = a->levels,
                         .in_double = true,
                         .command = invocation->command_line};
    nb_format format = NB_FORMAT_TABLE;
    nb_folder folder = {0};
    NB_TRY(nb_read_precision(a->precision, &settings.in_double, error));
    NB_TRY(nb_read_positive("--timeout", a->timeout, 1e9, &settings.timeout, error));
    NB_TRY(nb_read_format(a->format, &format, error));
    if (a->out != NULL) {
        NB_TRY(nb_folder_open(&folder, a->out, error));
    }
    /* Stored times may come from another day or machine. */
    invocation->session->cache_folder[0] = '\0';
    nb_catch_interrupts();
    nb_suite_results results;
    nb_status status = nb_suite_run(invocation->session, settings, a->problems, &results, error);
    if (status == NB_OK && results.count > 0) {
        status = deliver(invocation, format, &results, &folder, error);
    }
    nb_suite_results_free(&results);
    return status;
}
