/* Benchmarks an outside program. The protocol is in docs/plugins.md. */
#include "child.h"
#include "text.h"

#include <nasbench/number.h>

#include <errno.h>
#include <inttypes.h>

enum {
    SETTING_RUN,
    SETTING_LEVELS,
    SETTING_ENTRIES
};

static nb_status configure(const nb_setting *settings, int *levels, nb_error *error) {
    *levels = (int)settings[SETTING_LEVELS].integer;
    return settings[SETTING_RUN].present
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT,
                         "it needs a program, as in 'cmd:run=python3 mine.py'");
}

static nb_status cost(const nb_job *job, double *seconds, nb_error *error) {
    if (!nb_is_real_toeplitz(job->problem) && job->settings[SETTING_ENTRIES].integer == 0) {
        return NB_FAIL(error, NB_NOT_APPLICABLE,
                       "the matrix is not real symmetric Toeplitz; add :entries=1 if the program "
                       "reads entries");
    }
    return text_cost(job, seconds, error);
}

static nb_status write_column(const nb_job *job, nb_matrix which, FILE *stream, nb_error *error) {
    const int64_t bandwidth = job->problem->bandwidth;
    const int64_t count = bandwidth == NB_DENSE ? job->n : bandwidth + 1;
    nb_real *column = malloc((size_t)count * sizeof *column);
    const nb_status status =
        column != NULL ? job->host->column(job->problem, which, job->n, count, column, error)
                       : NB_OUT_OF_MEMORY(error);
    fputc(which == NB_MATRIX_F ? 'f' : 'g', stream);
    for (int64_t k = 0; status == NB_OK && k < count; k++) {
        write_number(stream, column[k]);
    }
    fputc('\n', stream);
    free(column);
    return status;
}

static void write_entry(void *context, nb_matrix which, int64_t row, int64_t column,
                        nb_complex value) {
    fprintf(context, "%c %" PRId64 " %" PRId64, which == NB_MATRIX_F ? 'F' : 'G', row, column);
    write_number(context, value.re);
    write_number(context, value.im);
    fputc('\n', context);
}

static nb_status write_entries(const nb_job *job, nb_matrix which, FILE *stream, nb_error *error) {
    return visit_entries(job, which, job->n, write_entry, stream, error);
}

static nb_status write_problem(const nb_job *job, FILE *stream, nb_error *error) {
    nb_status (*const write)(const nb_job *, nb_matrix, FILE *, nb_error *) =
        !nb_is_real_toeplitz(job->problem) ? write_entries : write_column;
    fprintf(stream, "protocol 1\nn %" PRId64 "\nlevel %d\n", job->n, job->level);
    fprintf(stream, "wanted %" PRId64 " %" PRId64 "\n", job->first_wanted, job->last_wanted);
    NB_TRY(write(job, NB_MATRIX_F, stream, error));
    return job->problem->has_preconditioner ? write(job, NB_MATRIX_G, stream, error) : NB_OK;
}

static nb_status read_line(const nb_job *job, const char *line, answer *reply, int64_t *count,
                           nb_error *error) {
    nb_real value = 0;
    if (*line == '\0' || *line == '#') {
        return NB_OK;
    }
    if (strncmp(line, "skip ", 5) == 0) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "%s", line + 5);
    }
    if (strncmp(line, "seconds ", 8) == 0 && nb_parse_numbers(line + 8, 1, &value) && value >= 0) {
        reply->seconds = (double)value;
        return NB_OK;
    }
    if (!nb_parse_numbers(line, 1, &value)) {
        return NB_FAIL(error, NB_FAILED, "the program printed '%.60s', which is no finite number",
                       line);
    }
    if (*count < job->n) {
        reply->eigenvalues[*count] = value;
    }
    ++*count;
    return NB_OK;
}

static nb_status read_answer(const nb_job *job, FILE *stream, answer *reply, nb_error *error) {
    char *line = NULL;
    size_t capacity = 0;
    int64_t count = 0;
    nb_status status = NB_OK;
    reply->seconds = -1;
    while (status == NB_OK && getline(&line, &capacity, stream) >= 0) {
        line[strcspn(line, "\r\n")] = '\0';
        status = read_line(job, nb_skip_blanks(line), reply, &count, error);
    }
    free(line);
    if (status == NB_OK && count != job->n) {
        return NB_FAIL(error, NB_FAILED,
                       "the program printed %" PRId64 " eigenvalues, not %" PRId64, count, job->n);
    }
    return status;
}

static nb_status converse(const nb_job *job, FILE *input, FILE *output, answer *reply,
                          nb_error *error) {
    if (input == NULL || output == NULL) {
        return NB_FAIL(error, NB_FAILED, "cannot make a temporary file: %s", strerror(errno));
    }
    NB_TRY(write_problem(job, input, error));
    NB_TRY(run_child(job->settings[SETTING_RUN].text, input, output, error));
    return read_answer(job, output, reply, error);
}

static nb_status plan(const nb_job *job, void **planned, nb_error *error) {
    double seconds = 0;
    NB_TRY(cost(job, &seconds, error));
    answer *reply = malloc(sizeof *reply + (size_t)job->n * sizeof(nb_real));
    if (reply == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    FILE *files[2] = {tmpfile(), tmpfile()};
    const nb_status status = converse(job, files[0], files[1], reply, error);
    for (int i = 0; i < 2; i++) {
        if (files[i] != NULL) {
            fclose(files[i]);
        }
    }
    if (status != NB_OK) {
        free(reply);
        return status;
    }
    *planned = reply;
    return NB_OK;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_parameter parameters[] = {
        {"run", NB_PARAMETER_TEXT, NULL, 0, 0, "the program and its arguments"},
        {"levels", NB_PARAMETER_INTEGER, "0", 0, 64, "how many levels the program has"},
        {"entries", NB_PARAMETER_INTEGER, "0", 0, 1,
         "1 if it takes complex entries, blocks and corners"},
        {0},
    };
    static const nb_method method = {
        .plugin = NB_METHOD_PLUGIN("cmd", NASBENCH_VERSION,
                                   "an outside program, in Python, Julia, MATLAB or anything else"),
        .parameters = parameters,
        .example = "run=awk -f ../../share/nasbench/examples/sampled_symbol.awk",
        .configure = configure,
        .flags = NB_METHOD_SOLVES_IN_PLAN | NB_ALL_KINDS | NB_IRREGULAR,
        .cost = cost,
        .plan = plan,
        .release_planned = free,
        .evaluate = answer_evaluate,
        .own_seconds = answer_seconds,
    };
    return &method.plugin;
}
