#include "base/must.h"
#include "cli/messages.h"
#include "cli/targets.h"
#include "cli/values.h"
#include "report/speed_report.h"
#include "sweep/isolate.h"

#include <stdlib.h>
#include <strings.h>

#define BASELINE "LAPACK"

static char *with_baseline(const char *methods) {
    const size_t length = strlen(BASELINE);
    for (const char *name = methods; name != NULL; name = strchr(name, ',')) {
        name += strspn(name, ", ");
        if (strncasecmp(name, BASELINE, length) == 0 && strcspn(name, ",:") == length) {
            return nb_must_copy(methods);
        }
    }
    return nb_must_format("%s," BASELINE, methods);
}

static void print(FILE *stream, nb_format format, const nb_speed_results *results) {
    if (format == NB_FORMAT_CSV) {
        nb_write_speed_csv(stream, results);
    } else if (format == NB_FORMAT_JSON) {
        nb_write_speed_json(stream, results);
    } else {
        nb_sheet sheet = nb_speed_sheet(results);
        nb_write_sheet(stream, (nb_markup)format, &sheet);
        nb_sheet_free(&sheet);
    }
}

static nb_status deliver(const nb_invocation *invocation, nb_format format,
                         const nb_speed_results *results, nb_folder *folder, nb_error *error) {
    print(invocation->out, format, results);
    nb_flush_output(invocation->out, error);
    if (folder->path != NULL) {
        NB_WRITE(folder, "speed", ".csv", stream) {
            nb_write_speed_csv(stream, results);
        }
        NB_WRITE(folder, "speed", ".json", stream) {
            nb_write_speed_json(stream, results);
        }
        nb_document document = {.title = "nasbench speed"};
        nb_document_add_speed(&document, results);
        NB_TRY(nb_document_publish(&document, folder, &invocation->session->host, error));
    }
    nb_tally tally = {0};
    for (const nb_speed_record *r = results->records; r < results->records + results->count; r++) {
        nb_tally_add(&tally, r->status, r->method, r->reason);
    }
    return nb_tally_status(&tally, error);
}

nb_status nb_speed_command(const nb_invocation *invocation, nb_error *error) {
    const nb_arguments *arguments = &invocation->arguments;
    nb_format format = NB_FORMAT_TABLE;
    NB_TRY(nb_read_format(arguments->format, &format, error));
    /* Stored times may come from another day or machine. */
    invocation->session->cache_folder[0] = '\0';
    if (arguments->targets) {
        return nb_measure_targets(invocation, format, error);
    }
    nb_sweep sweep = {0};
    nb_folder folder = {0};
    nb_speed_results results = {0};
    NB_TRY(nb_read_sweep(invocation, &sweep, error));
    if (arguments->out != NULL) {
        NB_TRY(nb_folder_open(&folder, arguments->out, error));
    }
    char *methods = with_baseline(sweep.methods != NULL ? sweep.methods : "PHASE,NAS");
    sweep.methods = methods;
    sweep.in_double = true;
    nb_catch_interrupts();
    nb_status status = nb_speed_run(invocation->session, &sweep, &results, error);
    if (status == NB_OK) {
        status = deliver(invocation, format, &results, &folder, error);
    }
    nb_speed_results_free(&results);
    free(methods);
    return status;
}
