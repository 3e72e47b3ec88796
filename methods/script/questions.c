#include "questions.h"

#include "text.h"

#include <nasbench/number.h>

#include <inttypes.h>

typedef struct question {
    oracle *oracle;
    const nb_job *job;
    nb_matrix which;
    int64_t n;
    nb_real *numbers; /* the angles, and then the answer */
    int64_t count, capacity;
} question;

static nb_status reserve(question *q, int64_t capacity, nb_error *error) {
    nb_real *larger = realloc(q->numbers, (size_t)(capacity + 1) * sizeof *larger);
    if (larger == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    q->numbers = larger;
    q->capacity = capacity;
    return NB_OK;
}

static nb_status give_values(question *q, nb_error *error) {
    oracle *o = q->oracle;
    nb_symbol_values **symbol = &o->symbols[q->which];
    if (*symbol == NULL || (q->job->problem->depends_on_n && o->orders[q->which] != q->n)) {
        o->values->close(*symbol);
        o->orders[q->which] = q->n;
        NB_TRY(o->values->open(q->job->problem, q->which, q->n, symbol, error));
    }
    for (int64_t i = 0; i < q->count; i++) {
        q->numbers[i] = o->values->at(*symbol, q->numbers[i]);
    }
    return NB_OK;
}

static nb_status give_column(question *q, nb_error *error) {
    NB_TRY(reserve(q, q->count = q->n, error));
    return q->job->host->column(q->job->problem, q->which, q->n, q->n, q->numbers, error);
}

/* The count passes the capacity if memory runs out. */
static void add_entry(void *context, nb_matrix which, int64_t row, int64_t column,
                      nb_complex value) {
    (void)which;
    question *q = context;
    const nb_real entry[] = {(nb_real)row, (nb_real)column, value.re, value.im};
    nb_error ignored;
    if (q->count < q->capacity ||
        (q->count == q->capacity && reserve(q, 2 * q->capacity + 4, &ignored) == NB_OK)) {
        memcpy(q->numbers + q->count, entry, sizeof entry);
    }
    q->count += 4;
}

static nb_status give_entries(question *q, nb_error *error) {
    NB_TRY(visit_entries(q->job, q->which, q->n, add_entry, q, error));
    return q->count <= q->capacity ? NB_OK : NB_OUT_OF_MEMORY(error);
}

static nb_status give_eigenvalues(question *q, nb_error *error) {
    NB_TRY(reserve(q, q->count = q->n, error));
    return q->job->host->reference(q->job->problem, q->n, 1, q->n, q->numbers, NULL, error);
}

typedef struct topic {
    const char *start;
    nb_status (*give)(question *q, nb_error *error);
    nb_matrix which;
} topic;

static const topic topics[] = {
    {"@values f ", give_values, NB_MATRIX_F},         {"@values g ", give_values, NB_MATRIX_G},
    {"@column f ", give_column, NB_MATRIX_F},         {"@column g ", give_column, NB_MATRIX_G},
    {"@entries f ", give_entries, NB_MATRIX_F},       {"@entries g ", give_entries, NB_MATRIX_G},
    {"@eigenvalues ", give_eigenvalues, NB_MATRIX_F}, {0},
};

static void reply(question *q, const topic *t, FILE *stream) {
    const nb_host *host = q->job->host;
    const int64_t most = t->give == give_values ? NB_LIMIT_ORDER : MAX_ORDER;
    nb_error why = {""};
    const double start = q->oracle->clock->seconds(host);
    const nb_status status =
        q->n >= 1 && q->n <= most
            ? t->give(q, &why)
            : NB_FAIL(&why, NB_FAILED, "it asked for the order %" PRId64 ", outside 1..%" PRId64,
                      q->n, most);
    const double seconds = q->oracle->clock->seconds(host) - start;
    if (status != NB_OK) {
        fprintf(stream, "%s %.*s\n", status == NB_FAILED ? "error" : "skip",
                (int)strcspn(why.message, "\n"), why.message);
        return;
    }
    fprintf(stream, "answer %" PRId64 " %.9f\n", q->count, seconds);
    for (int64_t i = 0; i < q->count; i++) {
        write_number(stream, q->numbers[i]);
    }
    fputc('\n', stream);
}

static nb_status read_question(question *q, const topic *t, line *l, const char *text,
                               nb_error *error) {
    char *end = NULL;
    q->n = strtoll(text + strlen(t->start), &end, 10);
    q->count = t->give == give_values ? strtoll(end, &end, 10) : 0;
    if (*nb_skip_blanks(end) != '\0' || q->count < 0 || q->count > MAX_ORDER) {
        return NB_FAIL(error, NB_FAILED, "its question '%.60s' has a bad order or count", text);
    }
    NB_TRY(reserve(q, q->count, error));
    return line_read_numbers(l, "angle", q->count, q->numbers, error);
}

nb_status answer_question(oracle *o, const nb_job *job, line *l, const char *text,
                          nb_error *error) {
    const topic *t = topics;
    while (t->start != NULL && strncmp(text, t->start, strlen(t->start)) != 0) {
        t++;
    }
    if (t->start == NULL) {
        const size_t stray = text[0] == '@' ? strlen(text) : strcspn(text, "@");
        return NB_FAIL(error, NB_FAILED,
                       "it printed '%.*s' to stdout, which is for the protocol; use stderr",
                       stray < 60 ? (int)stray : 60, text);
    }
    question q = {.oracle = o, .job = job, .which = t->which};
    const nb_status status = read_question(&q, t, l, text, error);
    if (status == NB_OK) {
        reply(&q, t, l->to);
    }
    free(q.numbers);
    return status;
}

nb_status oracle_open(oracle *o, const nb_host *host, nb_error *error) {
    *o = (oracle){.values = host->extension(NB_VALUES), .clock = host->extension(NB_CLOCK)};
    return o->values != NULL && o->clock != NULL
               ? NB_OK
               : NB_FAIL(error, NB_FAILED, "it needs a later release of nasbench");
}

void oracle_close(oracle *o) {
    o->values->close(o->symbols[NB_MATRIX_F]);
    o->values->close(o->symbols[NB_MATRIX_G]);
}
