/* Benchmarks an outside program that keeps running, and asks for what it needs. The protocol is in
 * docs/plugins.md. */
#include "questions.h"
#include "runners.h"
#include "text.h"

#include <nasbench/extensions.h>
#include <nasbench/number.h>

#include <inttypes.h>

enum {
    SETTING_FILE,
    SETTING_RUN,
    SETTING_SOCKET,
    SETTING_LEVELS,
    USUAL_LEVELS = 4
};

typedef struct timing {
    int64_t n;
    int level;
    double setup, evaluation;
} timing;

typedef struct conversation {
    line line; /* opened by the first plan, so that no set-up includes the program's start */
    oracle oracle;
    timing latest;
} conversation;

static nb_status configure(const nb_setting *settings, int *levels, nb_error *error) {
    if (settings[SETTING_FILE].present + settings[SETTING_RUN].present +
            settings[SETTING_SOCKET].present !=
        1) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "it needs one of file, run and socket, as in script:file=mine.py");
    }
    *levels = USUAL_LEVELS;
    if (settings[SETTING_FILE].present) {
        NB_TRY(inspect_file(settings[SETTING_FILE].text, levels, error));
    }
    *levels = settings[SETTING_LEVELS].present ? (int)settings[SETTING_LEVELS].integer : *levels;
    return NB_OK;
}

static nb_status prepare(const nb_job *job, void **prepared, nb_error *error) {
    oracle opened;
    NB_TRY(oracle_open(&opened, job->host, error));
    conversation *c = *prepared = calloc(1, sizeof *c);
    if (c == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    c->oracle = opened;
    return NB_OK;
}

static void release_prepared(void *prepared) {
    conversation *c = prepared;
    line_close(&c->line);
    oracle_close(&c->oracle);
    free(c);
}

static nb_status begin(const nb_job *job, line *l, nb_error *error) {
    const nb_setting *settings = job->settings;
    if (settings[SETTING_FILE].present) {
        NB_TRY(line_to_file(l, settings[SETTING_FILE].text, error));
    } else if (settings[SETTING_RUN].present) {
        NB_TRY(line_to_program(l, settings[SETTING_RUN].text, NULL, error));
    } else {
        NB_TRY(line_to_socket(l, settings[SETTING_SOCKET].text, error));
    }
    fprintf(l->to, "protocol 2 %d %d %" PRId64 "\n", job->problem->has_preconditioner,
            job->problem->depends_on_n, job->problem->bandwidth);
    return NB_OK;
}

/* What follows the word, or null if the text does not start with it. */
static const char *after(const char *word, const char *text) {
    return strncmp(text, word, strlen(word)) == 0 ? nb_skip_blanks(text + strlen(word)) : NULL;
}

static nb_status read_result(const nb_job *job, line *l, const char *heading, answer *r,
                             nb_error *error) {
    char *ends[3];
    const int64_t count = strtoll(heading, &ends[0], 10);
    r->setup_seconds = strtod(ends[0], &ends[1]);
    r->seconds = strtod(ends[1], &ends[2]);
    if (ends[2] == ends[1] || !(r->setup_seconds >= 0 && r->seconds >= 0) ||
        !finiteq(r->setup_seconds + r->seconds)) {
        return NB_FAIL(error, NB_FAILED, "@result takes a count and two times, not '%.60s'",
                       heading);
    }
    if (count != job->n) {
        return NB_FAIL(error, NB_FAILED, "it gave %" PRId64 " eigenvalues, not %" PRId64, count,
                       job->n);
    }
    return line_read_numbers(l, "eigenvalue", count, r->eigenvalues, error);
}

static nb_status converse(const nb_job *job, conversation *c, answer *r, nb_error *error) {
    if (c->line.to == NULL) {
        NB_TRY(begin(job, &c->line, error));
    }
    fprintf(c->line.to, "solve %" PRId64 " %d %" PRId64 " %" PRId64 "\n", job->n, job->level,
            job->first_wanted, job->last_wanted);
    for (;;) {
        nb_error heard;
        NB_TRY(line_read(&c->line, &heard, error));
        const char *text = heard.message;
        if (after("@result", text) != NULL) {
            return read_result(job, &c->line, after("@result", text), r, error);
        }
        if (after("@skip", text) != NULL) {
            return NB_FAIL(error, NB_NOT_APPLICABLE, "%s", after("@skip", text));
        }
        if (after("@error", text) != NULL) {
            return NB_FAIL(error, NB_FAILED, "%s", after("@error", text));
        }
        NB_TRY(answer_question(&c->oracle, job, &c->line, text, error));
        NB_TRY(job->host->advance(job->host, 0, error));
    }
}

static nb_status plan(const nb_job *job, void **planned, nb_error *error) {
    double unused = 0;
    NB_TRY(text_cost(job, &unused, error));
    conversation *c = (conversation *)job->prepared;
    answer *r = malloc(sizeof *r + (size_t)job->n * sizeof(nb_real));
    if (r == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    const nb_status status = converse(job, c, r, error);
    if (status != NB_OK) {
        /* After a failure the two may be out of step, so the next plan starts afresh. */
        if (status != NB_NOT_APPLICABLE) {
            line_close(&c->line);
        }
        free(r);
        return status;
    }
    /* A repeat keeps the first time, since the program may have remembered its result. */
    if (c->latest.n != job->n || c->latest.level != job->level) {
        c->latest = (timing){job->n, job->level, r->setup_seconds, r->seconds};
    }
    r->setup_seconds = c->latest.setup;
    r->seconds = c->latest.evaluation;
    *planned = r;
    return NB_OK;
}

static double setup_seconds(const nb_job *job) {
    return ((const answer *)job->planned)->setup_seconds;
}

static const void *extension(const char *name) {
    static const nb_own_setup setup = {sizeof setup, setup_seconds};
    return strcmp(name, NB_OWN_SETUP) == 0 ? &setup : NULL;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_parameter parameters[] = {
        {"file", NB_PARAMETER_TEXT, NULL, 0, 0, "a function in a .py or .m file"},
        {"run", NB_PARAMETER_TEXT, NULL, 0, 0, "or a program that speaks the protocol"},
        {"socket", NB_PARAMETER_TEXT, NULL, 0, 0, "or the Unix socket at which one listens"},
        {"levels", NB_PARAMETER_INTEGER, NULL, 0, MAX_LEVELS, "how many it has (the file's, or 4)"},
        {0},
    };
    static const nb_method method = {
        .plugin = NB_EXTENDED_METHOD(extension, "script", NASBENCH_VERSION,
                                     "your function in Python or Octave; mine.py is short for it"),
        .parameters = parameters,
        .example = "file=../../share/nasbench/examples/nas.py",
        .configure = configure,
        .flags = NB_METHOD_SOLVES_IN_PLAN | NB_ALL_KINDS | NB_IRREGULAR,
        .prepare = prepare,
        .release_prepared = release_prepared,
        .cost = text_cost,
        .plan = plan,
        .release_planned = free,
        .evaluate = answer_evaluate,
        .own_seconds = answer_seconds,
    };
    return &method.plugin;
}
