#include "base/clock.h"
#include "base/must.h"
#include "base/text.h"
#include "base/whole_file.h"
#include "cli/messages.h"
#include "cli/values.h"
#include "evaluate/solver.h"
#include "report/spectrum.h"

#include <stdlib.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum {
    DOUBLE_CHUNK = 1 << 17,
    QUAD_CHUNK = 1 << 12
};

static nb_status choose_format(const char *path, nb_spectrum_writer *writer, nb_error *error) {
    if (path == NULL || nb_ends_with(path, ".txt") || strncmp(path, "/dev/", 5) == 0) {
        writer->format = NB_SPECTRUM_TEXT;
    } else if (nb_ends_with(path, ".csv")) {
        writer->format = NB_SPECTRUM_CSV;
    } else if (!nb_ends_with(path, ".npy")) {
        return NB_FAIL(error, NB_BAD_INPUT, "--output must end in .npy, .csv or .txt: %s", path);
    } else if (!writer->in_double) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "NumPy has no binary128: write .txt or .csv, or use --precision double");
    } else {
        writer->format = NB_SPECTRUM_NPY;
    }
    return NB_OK;
}

static nb_status read_request(const nb_arguments *a, nb_request *request, nb_ranges *indices,
                              nb_error *error) {
    nb_status status = nb_require_problem(a, error);
    if (status != NB_OK) {
        return status;
    }
    if (a->symbols.count > 1 || strchr(a->sizes, ',') != NULL || strstr(a->sizes, "..") != NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "eig takes one --symbol and one size --n");
    }
    *request = (nb_request){.symbol = a->symbols.items[0],
                            .precond = a->precond,
                            .method = a->method,
                            .in_double = true,
                            .indices = indices};
    status = nb_parse_count("--n", a->sizes, NB_MAX_ORDER, &request->n, error);
    if (status == NB_OK && a->level != NULL) {
        status = nb_parse_count("--level", a->level, NB_MAX_ORDER, &request->level, error);
    }
    if (status == NB_OK) {
        status = nb_read_precision(a->precision, &request->in_double, error);
    }
    return status == NB_OK ? nb_parse_indices(a->index, request->n, false, indices, error) : status;
}

/* Refuses what cannot fit before it fills the disk. No format takes fewer bytes than this. */
static nb_status open_output(const char *path, const nb_spectrum_writer *writer, int64_t count,
                             nb_whole_file *file, nb_error *error) {
    const nb_status status = nb_whole_file_open(file, path, error);
    const double least = (double)count * (writer->format == NB_SPECTRUM_NPY ? 8 : 2);
    struct statvfs disk;
    if (status == NB_OK && file->draft[0] != '\0' && fstatvfs(fileno(file->stream), &disk) == 0 &&
        disk.f_blocks > 0 && least > (double)disk.f_bfree * (double)disk.f_frsize) {
        return NB_FAIL(error, NB_FAILED, "cannot write %s: no space for its %.3g GB or more", path,
                       least / 1e9);
    }
    return status;
}

static nb_status stream_values(const nb_host *host, const nb_plan *plan, const nb_ranges *indices,
                               const nb_spectrum_writer *writer, nb_error *error) {
    const int64_t total = nb_ranges_total(indices);
    const bool on_terminal = isatty(fileno(writer->stream));
    void *values = nb_must_allocate(DOUBLE_CHUNK, sizeof(double));
    nb_status status = NB_OK;
    nb_range chunk = {0, 0};
    int64_t done = 0;
    double shown = nb_now();
    size_t position = 0;
    while (
        status == NB_OK && !ferror(writer->stream) &&
        nb_ranges_next(indices, writer->in_double ? DOUBLE_CHUNK : QUAD_CHUNK, &position, &chunk)) {
        status = writer->in_double ? nb_plan_fill_double(plan, chunk, values, error)
                                   : nb_plan_fill(plan, chunk, values, error);
        if (status != NB_OK) {
            break;
        }
        if (done == 0) {
            nb_spectrum_begin(writer, total);
        }
        if (on_terminal) {
            host->progress(host, "");
        }
        nb_spectrum_write(writer, chunk, values);
        status = ferror(writer->stream) ? nb_flush_output(writer->stream, error) : NB_OK;
        done += nb_range_length(chunk);
        if (!on_terminal && nb_now() - shown > 0.25) {
            nb_phrase share;
            snprintf(share.text, sizeof share.text, "%.1f%% written",
                     100 * (double)done / (double)total);
            host->progress(host, share.text);
            shown = nb_now();
        }
    }
    host->progress(host, "");
    free(values);
    return status;
}

static nb_status solve(nb_session *session, const nb_request *request,
                       const nb_spectrum_writer *writer, nb_error *error) {
    nb_solver solver;
    session->host.progress(&session->host, "preparing");
    nb_status status = nb_solver_open(session, request, &solver, error);
    if (status == NB_OK && solver.chosen->accuracy.full) {
        nb_note(solver.summary.message);
    } else if (status == NB_OK) {
        nb_tell("warning: ", solver.summary.message);
    }
    if (status == NB_OK) {
        status =
            stream_values(&session->host, solver.chosen->plan, request->indices, writer, error);
    }
    nb_solver_close(&solver);
    return status;
}

nb_status nb_eig_command(const nb_invocation *invocation, nb_error *error) {
    const char *path = invocation->arguments.output;
    nb_request request = {0};
    nb_ranges indices = {0};
    nb_whole_file file = {0};
    nb_status status = read_request(&invocation->arguments, &request, &indices, error);
    nb_spectrum_writer writer = {.stream = invocation->out, .in_double = request.in_double};
    if (status == NB_OK) {
        status = choose_format(path, &writer, error);
    }
    if (status == NB_OK && path != NULL && strcmp(path, "/dev/stdout") != 0) {
        status = open_output(path, &writer, nb_ranges_total(&indices), &file, error);
        writer.stream = file.stream;
    }
    if (status == NB_OK) {
        status = solve(invocation->session, &request, &writer, error);
    }
    if (status == NB_OK && file.stream != NULL && !ferror(file.stream)) {
        status = nb_whole_file_commit(&file, error);
    } else {
        nb_whole_file_abandon(&file);
    }
    free(indices.items);
    return status;
}
