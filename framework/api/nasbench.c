#include "api/arrays.h"
#include "api/in_session.h"
#include "base/guest.h"
#include "base/text.h"
#include "evaluate/host.h"
#include "vectors/supply.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MOST_WARNINGS = 8
};

struct nasbench_plan {
    nb_session *own_session; /* null if the plan is a guest in another */
    nb_host_problem *problem;
    nb_ranges indices;
    nb_question question;
    nb_answer answer;
    bool quad, only_checks;
    double error; /* rounded ahead, since the host may trap on that */
    pthread_mutex_t lock;
    nb_error warnings[MOST_WARNINGS];
    int warning_count;
    int told_warnings;    /* those from planning, which no fill changes */
    nb_error description; /* the verdict and the warnings */
};

static nasbench_status report(nb_status status, const nb_error *cause, nasbench_error *error) {
    if (error != NULL) {
        snprintf(error->message, sizeof error->message, "%s",
                 status == NB_OK ? "" : cause->message);
    }
    return (nasbench_status)status;
}

static void keep_warning(const nb_host *host, const char *message) {
    nasbench_plan *plan = host->session->owner;
    pthread_mutex_lock(&plan->lock);
    bool is_new = plan->warning_count < MOST_WARNINGS;
    for (int i = 0; is_new && i < plan->warning_count; i++) {
        is_new = strcmp(plan->warnings[i].message, message) != 0;
    }
    if (is_new) {
        nb_explain(&plan->warnings[plan->warning_count++], "%s", message);
    }
    pthread_mutex_unlock(&plan->lock);
}

static void append_warnings(const nasbench_plan *plan, nb_error *text) {
    for (int i = 0; i < plan->warning_count; i++) {
        nb_append(text, "; warning: %s", plan->warnings[i].message);
    }
}

static nb_status start_session(nasbench_plan *plan, const nasbench_options *options,
                               nb_error *error) {
    nb_session *session = plan->own_session = nb_session_new();
    if (session == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    session->threads = options->threads > 0 ? options->threads : session->threads;
    session->owner = plan;
    session->host.warn = keep_warning;
    session->interrupt = options->interrupt;
    session->notice = options->notice;
    session->notice_context = options->notice_context;
    return nb_registry_scan(session, &options->plugin_path, options->plugin_path != NULL, error);
}

static nb_status build(nasbench_plan *plan, const nb_lender *lender, const char *symbol, int64_t n,
                       const nasbench_options *options, nb_error *error) {
    nb_session *session = lender != NULL ? lender->session : NULL;
    if (options->level < 0 || options->threads < 0 || options->threads > 1024) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "level must not be negative, nor threads outside 0..1024");
    }
    if (!(options->tolerance >= 0 && options->tolerance <= 1)) {
        return NB_FAIL(error, NB_BAD_INPUT, "the tolerance must be from 0 to 1");
    }
    if (session == NULL) {
        NB_TRY(start_session(plan, options, error));
        session = plan->own_session;
    }
    plan->quad = options->quad != 0;
    NB_TRY(nb_open_given(session, symbol, n, options, &plan->problem, error));
    /* Entries that are integrals are wanted more than once. */
    if (lender == NULL && nb_problem_is_integrated(plan->problem)) {
        session->shelf = nb_shelf_open();
    }
    if (n == 0 && lender == NULL && plan->problem->f.instance.order == 0) {
        return NB_FAIL(
            error, NB_BAD_INPUT,
            "n must be from 1 to 1e15, not 0: only a file or an array has an order of its own");
    }
    if (n == 0) {
        NB_TRY(nb_problem_order(plan->problem, &n, error));
    }
    NB_TRY(nb_parse_indices(options->index, n, false, &plan->indices, error));
    plan->question =
        (nb_question){.method = options->method,
                      .n = n,
                      .level = options->level,
                      .goal = {.in_double = !plan->quad, .tolerance = options->tolerance},
                      .indices = &plan->indices,
                      .wants_vectors = options->vectors != 0};
    if (plan->only_checks) {
        return nb_problem_admit(plan->problem, n, error);
    }
    if (plan->question.wants_vectors) {
        NB_TRY(nb_require_room_for_vectors(plan->problem, &plan->question, error));
    }
    if (lender != NULL) {
        NB_TRY(lender->admit(lender->context, nb_ranges_total(&plan->indices),
                             n * nb_doubles_in_entry(plan->problem), error));
    }
    NB_TRY(nb_answer_open(plan->problem, &plan->question, &plan->answer, error));
    /* The caller's text need not outlive this. */
    plan->question.method = nb_question_names_method(&plan->question)
                                ? plan->answer.chosen->spec.method->plugin.name
                                : NULL;
    return NB_OK;
}

typedef struct creation {
    const nb_lender *lender;
    const char *symbol;
    int64_t n;
    const nasbench_options *options;
    nasbench_plan **plan;
    bool only_checks;
} creation;

static nb_status make_plan(const creation *c, const nasbench_options *options, nb_error *error) {
    nasbench_plan *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    pthread_mutex_init(&made->lock, NULL);
    made->only_checks = c->only_checks;
    const nb_status status = build(made, c->lender, c->symbol, c->n, options, error);
    if (status != NB_OK) {
        append_warnings(made, error);
        nasbench_plan_free(made);
        return status;
    }
    made->description = made->answer.summary;
    append_warnings(made, &made->description);
    made->told_warnings = made->warning_count;
    made->error = (double)made->answer.accuracy.absolute;
    *c->plan = made;
    return NB_OK;
}

const nb_ranges *nb_plan_indices(const nasbench_plan *plan) {
    return &plan->indices;
}

nb_status nb_plan_in_session(const nb_lender *lender, const char *symbol, int64_t n,
                             const nasbench_options *options, nasbench_plan **plan,
                             nb_error *error) {
    return make_plan(&(creation){lender, symbol, n, options, plan, false}, options, error);
}

static nb_status create(const void *context, nb_error *error) {
    const creation *c = context;
    nasbench_options known = NASBENCH_OPTIONS_INIT;
    if (c->options != NULL && c->options->size < offsetof(nasbench_options, quad)) {
        return NB_FAIL(error, NB_BAD_INPUT, "start the options from NASBENCH_OPTIONS_INIT");
    }
    if (c->options != NULL) {
        memcpy(&known, c->options,
               c->options->size < sizeof known ? c->options->size : sizeof known);
    }
    if (c->plan == NULL || (c->symbol == NULL && known.array == NULL)) {
        return NB_FAIL(error, NB_BAD_INPUT, "symbol and plan must not be null");
    }
    if (c->n < 0 || c->n > NB_MAX_ORDER) {
        return NB_FAIL(error, NB_BAD_INPUT, "n must be from 1 to 1e15, not %" PRId64, c->n);
    }
    return make_plan(c, &known, error);
}

nasbench_status nasbench_plan_create(const char *symbol, int64_t n, const nasbench_options *options,
                                     nasbench_plan **plan, nasbench_error *error) {
    nb_error cause = {""};
    if (plan != NULL) {
        *plan = NULL;
    }
    return report(
        nb_run_as_guest(create, &(creation){NULL, symbol, n, options, plan, false}, &cause), &cause,
        error);
}

nasbench_status nasbench_check(const char *symbol, int64_t n, const nasbench_options *options,
                               int64_t *order, nasbench_error *error) {
    nb_error cause = {""};
    nasbench_plan *plan = NULL;
    const nb_status status =
        nb_run_as_guest(create, &(creation){NULL, symbol, n, options, &plan, true}, &cause);
    if (order != NULL) {
        *order = plan != NULL ? plan->question.n : 0;
    }
    nasbench_plan_free(plan);
    return report(status, &cause, error);
}

void nasbench_plan_free(nasbench_plan *plan) {
    if (plan != NULL) {
        nb_answer_close(&plan->answer);
        nb_problem_close(plan->problem);
        nb_session_free(plan->own_session);
        pthread_mutex_destroy(&plan->lock);
        free(plan->indices.items);
        free(plan);
    }
}

static bool is_planned(const nasbench_plan *plan, int64_t first, int64_t count) {
    size_t at = 0;
    for (size_t beyond = plan->indices.count; beyond - at > 1;) {
        const size_t middle = (at + beyond) / 2;
        *(plan->indices.items[middle].first <= first ? &at : &beyond) = middle;
    }
    const nb_range range = plan->indices.items[at];
    return count > 0 && first >= range.first && count <= range.last - first + 1;
}

typedef struct filling {
    const nb_plan *plan;
    nb_range range;
    void *values;
    bool quad;
} filling;

static nb_status fill_planned(const void *context, nb_error *error) {
    const filling *f = context;
    return f->quad ? nb_plan_fill(f->plan, f->range, f->values, error)
                   : nb_plan_fill_double(f->plan, f->range, f->values, error);
}

static nb_status fill(const nasbench_plan *plan, int64_t first, int64_t count, void *values,
                      bool quad, nb_error *error) {
    if (plan == NULL || (values == NULL && count != 0)) {
        return NB_FAIL(error, NB_BAD_INPUT, "plan and eigenvalues must not be null");
    }
    if (quad && !plan->quad) {
        return NB_FAIL(error, NB_BAD_INPUT, "the plan was made without the option quad");
    }
    if (count == 0) {
        return NB_OK;
    }
    if (!is_planned(plan, first, count)) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "%" PRId64 " eigenvalues from index %" PRId64
                       " are not within the plan's indices",
                       count, first);
    }
    const nb_range range = {first, first + (count - 1)};
    return nb_run_as_guest(fill_planned, &(filling){plan->answer.chosen->plan, range, values, quad},
                           error);
}

nasbench_status nasbench_fill(const nasbench_plan *plan, int64_t first, int64_t count,
                              double *eigenvalues, nasbench_error *error) {
    nb_error cause;
    return report(fill(plan, first, count, eigenvalues, false, &cause), &cause, error);
}

nasbench_status nasbench_fill_quad(const nasbench_plan *plan, int64_t first, int64_t count,
                                   void *eigenvalues, nasbench_error *error) {
    nb_error cause;
    return report(fill(plan, first, count, eigenvalues, true, &cause), &cause, error);
}

typedef struct vector_filling {
    const nasbench_plan *plan;
    double *vectors;
    nb_vector_outcome *outcome;
} vector_filling;

static nb_status fill_vectors(const void *context, nb_error *error) {
    const vector_filling *f = context;
    return f->plan == NULL || f->vectors == NULL
               ? NB_FAIL(error, NB_BAD_INPUT, "plan and vectors must not be null")
               : nb_supply_vectors(&f->plan->answer, &f->plan->question, false, f->vectors,
                                   f->outcome, error);
}

nasbench_status nasbench_fill_vectors(const nasbench_plan *plan, double *vectors,
                                      nasbench_vector_report *found, nasbench_error *error) {
    nb_error cause;
    nb_vector_outcome outcome = {.error = 1};
    const nb_status status =
        nb_run_as_guest(fill_vectors, &(vector_filling){plan, vectors, &outcome}, &cause);
    if (found != NULL) {
        *found = (nasbench_vector_report){outcome.error, outcome.enough, ""};
        snprintf(found->description, sizeof found->description, "%s", outcome.summary.message);
    }
    return report(status, &cause, error);
}

int nasbench_is_complex(const nasbench_plan *plan) {
    return nb_doubles_in_entry(plan->problem) == 2;
}

int64_t nasbench_order(const nasbench_plan *plan) {
    return plan->question.n;
}

const char *nasbench_method(const nasbench_plan *plan) {
    return plan->answer.chosen->spec.label;
}

int nasbench_is_accurate(const nasbench_plan *plan) {
    return plan->answer.accuracy.enough;
}

double nasbench_error_estimate(const nasbench_plan *plan) {
    return plan->error;
}

nasbench_basis nasbench_error_basis(const nasbench_plan *plan) {
    return (nasbench_basis)plan->answer.accuracy.basis;
}

const char *nasbench_describe(const nasbench_plan *plan) {
    return plan->description.message;
}

const char *nasbench_verdict(const nasbench_plan *plan) {
    return plan->answer.summary.message;
}

const char *nasbench_warning(const nasbench_plan *plan, int number) {
    return number >= 0 && number < plan->told_warnings ? plan->warnings[number].message : NULL;
}
