#include "cli/messages.h"
#include "cli/values.h"
#include "report/document.h"
#include "report/error_sheet.h"
#include "report/stored.h"
#include "sweep/isolate.h"

#include <math.h>

static void warn_of_the_reference(nb_session *session, const nb_results *results) {
    size_t doubtful = 0;
    size_t unresolved = 0;
    size_t unvouched = 0;
    for (size_t i = 0; i < results->count; i++) {
        const nb_measures *m = &results->records[i].measures;
        const bool ok = results->records[i].status == NB_ROW_OK;
        doubtful += nb_is_below_reference(m);
        unresolved += ok && isnan(m->max_rel_error);
        unvouched += ok && isnan(m->reference_error);
    }
    if (doubtful > 0) {
        NB_WARN(session,
                "in %zu of %zu rows the error is within the reference's own (reference_error)",
                doubtful, results->count);
    }
    if (unresolved > 0) {
        NB_WARN(session,
                "in %zu of %zu rows the reference cannot resolve the smallest eigenvalues, so the "
                "relative error is left out",
                unresolved, results->count);
    }
    if (unvouched > 0) {
        NB_WARN(session, "the reference %s has no error estimate: these are differences from it",
                results->reference);
    }
}

static void print(FILE *stream, nb_format format, const nb_results *results) {
    if (format == NB_FORMAT_CSV) {
        nb_write_results_csv(stream, results);
    } else if (format == NB_FORMAT_JSON) {
        nb_write_results_json(stream, results);
    } else {
        nb_write_error_sheets(stream, (nb_markup)format, results, 1);
    }
}

static nb_status publish(const nb_invocation *invocation, const nb_results *results,
                         nb_folder *folder, nb_error *error) {
    NB_WRITE(folder, "results", ".json", stream) {
        nb_write_results_json(stream, results);
    }
    NB_WRITE(folder, "results", ".csv", stream) {
        nb_write_results_csv(stream, results);
    }
    nb_document document = {.title = "nasbench results"};
    nb_document_add_runs(&document, results, 1);
    return nb_document_publish(&document, folder, &invocation->session->host, error);
}

static nb_status deliver(const nb_invocation *invocation, nb_format format,
                         const nb_results *results, nb_folder *folder, nb_error *error) {
    print(invocation->out, format, results);
    /* A failure here is reported at the end, so that the folder is still written. */
    nb_flush_output(invocation->out, error);
    warn_of_the_reference(invocation->session, results);
    if (folder->path != NULL) {
        NB_TRY(publish(invocation, results, folder, error));
    }
    nb_tally tally = {0};
    for (size_t i = 0; i < results->count; i++) {
        const nb_record *record = &results->records[i];
        nb_tally_add(&tally, record->status, record->method, record->reason);
    }
    return nb_tally_status(&tally, error);
}

nb_status nb_run_command(const nb_invocation *invocation, nb_error *error) {
    const nb_arguments *arguments = &invocation->arguments;
    if (arguments->suite || arguments->problems != NULL) {
        return nb_suite_command(invocation, error);
    }
    nb_sweep sweep;
    nb_format format = NB_FORMAT_TABLE;
    nb_folder folder = {0};
    nb_results results = {0};
    NB_TRY(nb_read_sweep(invocation, &sweep, error));
    sweep.methods = sweep.methods != NULL ? sweep.methods : "NAS,MNA";
    NB_TRY(nb_read_format(arguments->format, &format, error));
    if (arguments->out != NULL) {
        NB_TRY(nb_folder_open(&folder, arguments->out, error));
    }
    nb_catch_interrupts();
    nb_status status = nb_sweep_run(invocation->session, &sweep, &results, error);
    if (status == NB_OK) {
        status = deliver(invocation, format, &results, &folder, error);
    }
    nb_results_free(&results);
    return status;
}
