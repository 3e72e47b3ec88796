#include <nasbench/nasbench.h>

#include "base/text.h"
#include "evaluate/host.h"
#include "evaluate/solver.h"

#include <inttypes.h>
#include <stdlib.h>

struct nasbench_plan {
    nb_session *session;
    nb_ranges indices;
    nb_solver solver;
    bool quad;
    pthread_mutex_t lock;
    nb_error warnings;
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
    if (strstr(plan->warnings.message, message) == NULL) {
        nb_append(&plan->warnings, "; warning: %s", message);
    }
    pthread_mutex_unlock(&plan->lock);
}

static nb_status build(nasbench_plan *plan, const char *symbol, int64_t n,
                       const nasbench_options *options, nb_error *error) {
    if (n < 1 || n > NB_MAX_ORDER) {
        return NB_FAIL(error, NB_BAD_INPUT, "n must be from 1 to 1e15, not %" PRId64, n);
    }
    if (options->level < 0 || options->threads < 0 || options->threads > 1024) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "level must not be negative, nor threads outside 0..1024");
    }
    plan->quad = options->quad != 0;
    plan->session = nb_session_new();
    if (plan->session == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    plan->session->threads = options->threads;
    plan->session->owner = plan;
    plan->session->host.warn = keep_warning;
    nb_status status =
        nb_registry_scan(plan->session, &options->plugin_path, options->plugin_path != NULL, error);
    if (status == NB_OK) {
        status = nb_parse_indices(options->index, n, false, &plan->indices, error);
    }
    const nb_request request = {symbol,         options->precond, options->method, n,
                                options->level, !plan->quad,      &plan->indices};
    if (status == NB_OK) {
        status = nb_solver_open(plan->session, &request, &plan->solver, error);
    }
    nb_append(status == NB_OK ? &plan->solver.summary : error, "%s", plan->warnings.message);
    return status;
}

nasbench_status nasbench_plan_create(const char *symbol, int64_t n, const nasbench_options *options,
                                     nasbench_plan **plan, nasbench_error *error) {
    nb_error cause = {""};
    if (plan != NULL) {
        *plan = NULL;
    }
    if (plan == NULL || symbol == NULL) {
        return report(NB_FAIL(&cause, NB_BAD_INPUT, "symbol and plan must not be null"), &cause,
                      error);
    }
    nasbench_options known = NASBENCH_OPTIONS_INIT;
    if (options != NULL && options->size < offsetof(nasbench_options, quad)) {
        return report(NB_FAIL(&cause, NB_BAD_INPUT, "start the options from NASBENCH_OPTIONS_INIT"),
                      &cause, error);
    }
    if (options != NULL) {
        memcpy(&known, options, options->size < sizeof known ? options->size : sizeof known);
    }
    nasbench_plan *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return report(NB_OUT_OF_MEMORY(&cause), &cause, error);
    }
    pthread_mutex_init(&made->lock, NULL);
    const nb_status status = build(made, symbol, n, &known, &cause);
    if (status == NB_OK) {
        *plan = made;
    } else {
        nasbench_plan_free(made);
    }
    return report(status, &cause, error);
}

void nasbench_plan_free(nasbench_plan *plan) {
    if (plan != NULL) {
        nb_solver_close(&plan->solver);
        nb_session_free(plan->session);
        pthread_mutex_destroy(&plan->lock);
        free(plan->indices.items);
        free(plan);
    }
}

static bool is_planned(const nasbench_plan *plan, int64_t first, int64_t count) {
    for (size_t i = 0; count > 0 && i < plan->indices.count; i++) {
        const nb_range range = plan->indices.items[i];
        if (first >= range.first && first <= range.last && count <= range.last - first + 1) {
            return true;
        }
    }
    return false;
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
    return quad ? nb_plan_fill(plan->solver.chosen->plan, range, values, error)
                : nb_plan_fill_double(plan->solver.chosen->plan, range, values, error);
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

int nasbench_is_accurate(const nasbench_plan *plan) {
    return plan->solver.chosen->accuracy.full;
}

double nasbench_error_estimate(const nasbench_plan *plan) {
    return (double)plan->solver.chosen->accuracy.absolute;
}

const char *nasbench_describe(const nasbench_plan *plan) {
    return plan->solver.summary.message;
}
