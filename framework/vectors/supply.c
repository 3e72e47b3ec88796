#include "vectors/supply.h"

#include "base/array.h"
#include "base/blas.h"
#include "base/machine.h"
#include "base/text.h"
#include "common/accuracy.h"
#include "common/choice.h"
#include "common/costs.h"
#include "evaluate/fill.h"
#include "reference/route.h"
#include "vectors/mend.h"
#include "vectors/normalise.h"
#include "vectors/of_band.h"
#include "vectors/of_chain.h"
#include "vectors/orthonormalise.h"
#include "vectors/ties.h"

#include <math.h>
#include <quadmath.h>
#include <stdlib.h>

/* The host's own suppliers, which work to more digits than a double's, come before the methods. */
enum {
    CHAIN,
    DENSE,
    BAND,
    FIRST_METHOD
};

typedef struct supplier {
    const char *name;
    nb_vectors extension; /* zero for the host's own */
    const nb_attempt *attempt;
    nb_attempt own; /* of a method that has not found the values */
    double seconds;
    bool is_tried;
    nb_status status;
    nb_error error;
} supplier;

typedef struct market {
    nb_host_problem *problem;
    const nb_question *question;
    nb_vector_set set;
    nb_wanted_vector *wanted;
    int64_t redone; /* by the chain, of the dense route's */
    supplier *suppliers;
    size_t count;
} market;

nb_status nb_require_room_for_vectors(const nb_host_problem *problem, const nb_question *question,
                                      nb_error *error) {
    const double bytes = 8.0 * nb_doubles_in_entry(problem) * (double)question->n *
                         (double)nb_ranges_total(question->indices);
    return bytes <= nb_memory_limit() ? NB_OK
                                      : NB_FAIL(error, NB_NOT_APPLICABLE,
                                                "the vectors would take %.3g GB of memory, and "
                                                "there are %.3g; ask for fewer indices",
                                                bytes / 1e9, nb_memory_limit() / 1e9);
}

static nb_status ask_method(const market *m, supplier *s) {
    if (s->extension.cost == NULL || s->extension.find == NULL) {
        NB_WARN(m->problem->session, "the extension " NB_VECTORS " of %s is incomplete", s->name);
        return NB_FAIL(&s->error, NB_NOT_APPLICABLE, "its extension is incomplete");
    }
    if (s->attempt == NULL) {
        nb_question question = *m->question;
        question.level = 0;
        s->attempt = &s->own;
        NB_TRY(nb_attempt_open(&s->own, m->problem, s->name, &question, &s->error));
        NB_TRY(nb_engine_cost(&s->own.engine, s->own.task, &s->own.offer.seconds, &s->error));
    }
    const nb_job job = nb_job_for(&s->attempt->engine.whole, s->attempt->task);
    nb_preset_reason(&s->error);
    NB_TRY(s->extension.cost(&job, &s->seconds, &s->error));
    s->seconds += s->own.offer.seconds;
    return NB_OK;
}

static void collect_suppliers(market *m, const nb_attempt *chosen) {
    supplier *chain = &m->suppliers[CHAIN];
    supplier *dense = &m->suppliers[DENSE];
    m->count = FIRST_METHOD;
    chain->name = "doubling";
    chain->status = nb_chain_vectors_cost(&m->problem->as_given.visible, m->question->n, m->wanted,
                                          m->set.count, 0, &chain->seconds, &chain->error);
    dense->name = "exact";
    dense->status = nb_dense_vectors_cost(&m->problem->as_given.visible, m->question->n,
                                          &dense->seconds, &dense->error);
    supplier *band = &m->suppliers[BAND];
    band->name = "inverse iteration";
    band->status = nb_band_vectors_cost(&m->problem->as_given.visible, m->question->n, m->set.count,
                                        &band->seconds, &band->error);
    for (const nb_loaded *loaded = m->problem->session->registry->first; loaded != NULL;
         loaded = loaded->next) {
        const bool is_chosen = &loaded->method == chosen->spec.method;
        nb_vectors extension;
        if (loaded->plugin.kind == NB_KIND_METHOD && (is_chosen || loaded->method.offer != NULL) &&
            nb_copy_extension(&loaded->plugin, NB_VECTORS, &extension, sizeof extension) &&
            (loaded->method.flags & NB_METHOD_MONOTONE) == 0) {
            supplier *s = &m->suppliers[m->count++];
            *s = (supplier){.name = loaded->plugin.name,
                            .extension = extension,
                            .attempt = is_chosen ? chosen : NULL};
            s->status = ask_method(m, s);
        }
    }
}

/* The method's own vectors come first if it was named. */
static double price_of(const market *m, const supplier *s) {
    if (s < m->suppliers + FIRST_METHOD) {
        if (m->question->goal.tolerance > 0) {
            return s->seconds;
        }
        return (s->seconds - WAIT_UNNOTICED) / WORTH_OF_BEST_VECTORS;
    }
    return s->attempt != &s->own && nb_question_names_method(m->question) ? -1 : s->seconds;
}

static supplier *next_supplier(const market *m) {
    choice next = {0};
    for (size_t i = 0; i < m->count; i++) {
        const supplier *s = &m->suppliers[i];
        const bool is_open = s->status == NB_OK && !s->is_tried && s->seconds <= WAIT_LONGEST;
        consider(&next, i, (candidate){is_open, true, 0, price_of(m, s)});
    }
    return next.best.is_open ? &m->suppliers[next.place] : NULL;
}

static double accuracy_of(const market *m) {
    return fmax(FULL_FOR_VECTORS, m->question->goal.tolerance);
}

static nb_status deliver(market *m, supplier *s) {
    const nb_problem *problem = &m->problem->as_given.visible;
    const int64_t n = m->question->n;
    const int halves = nb_doubles_in_entry(m->problem);
    nb_error activity;
    nb_explain(&activity, "vectors by %s", s->name);
    s->is_tried = true;
    if (s->attempt == &s->own && s->own.plan == NULL) {
        NB_TRY(nb_attempt_carry_out(&s->own, m->question, &s->error));
    }
    nb_session_announce(m->problem->session, activity.message, s->seconds);
    memset(m->set.vectors, 0, (size_t)(n * m->set.count * halves) * sizeof(double));
    m->set.error = 0;
    m->set.residual = 0;
    m->redone = 0;
    if (s == &m->suppliers[DENSE]) {
        NB_TRY(nb_dense_vectors(problem, n, &m->set, m->wanted, &s->error));
        NB_TRY(nb_mend_vectors(problem, n, m->question->goal.tolerance, m->wanted, &m->set,
                               &m->redone, &s->error));
    } else if (s == &m->suppliers[BAND]) {
        NB_TRY(nb_band_vectors(problem, n, &m->set, &s->error));
    } else if (s == &m->suppliers[CHAIN]) {
        NB_TRY(nb_chain_vectors(problem, n, &m->set, &s->error));
    } else {
        const bool holds = (s->attempt->spec.method->flags & NB_METHOD_OWN_THREADS) != 0;
        nb_preset_reason(&s->error);
        if (holds) {
            nb_blas_hold();
        }
        const nb_status status =
            s->extension.find(&nb_as_method_plan(s->attempt->plan)->job, &m->set, &s->error);
        if (holds) {
            nb_blas_release();
        }
        NB_TRY(status);
    }
    NB_TRY(nb_normalise_vectors(m->problem, n, &m->set, &s->error));
    /* The chain's are orthonormal in many digits already. */
    return s == &m->suppliers[CHAIN] ? NB_OK
                                     : nb_orthonormalise_vectors(m->problem, n, &m->set, &s->error);
}

static nb_status refuse(const market *m, nb_error *error) {
    nb_status status = NB_NOT_APPLICABLE;
    nb_explain(error, "nothing can give these vectors");
    for (const supplier *s = m->suppliers; s < m->suppliers + m->count; s++) {
        if (s->status != NB_OK) {
            nb_append(error, ". %s: %s", s->name, s->error.message);
        } else if (!s->is_tried) {
            nb_append(error, ". %s: it would take about %s", s->name, nb_duration(s->seconds).text);
        }
        status = s->status == NB_FAILED ? NB_FAILED : status;
    }
    return status;
}

/* For a closer look than a supplier's own. Only on a chain is that sure to settle the matter. */
static double wait_for_better(const market *m, const supplier *tried) {
    return fmax(m->problem->as_given.visible.width > 0 ? WAIT_FOR_BETTER : WAIT_FOR_LAST_DIGITS,
                2 * WORTH_OF_BEST_VECTORS * tried->seconds);
}

/* Methods factorise in double, so only the host can improve on one. Null if that would take long.
 */
static supplier *better_supplier(const market *m, const supplier *tried) {
    choice better = {0};
    for (size_t i = 0; i < FIRST_METHOD; i++) {
        const supplier *s = &m->suppliers[i];
        consider(&better, i,
                 (candidate){s->status == NB_OK && !s->is_tried &&
                                 s->seconds < wait_for_better(m, tried),
                             true, 0, s->seconds});
    }
    return better.best.is_open ? &m->suppliers[better.place] : NULL;
}

/* One that fails has spoiled the vectors, so the first must then give them again. */
static nb_status improve(market *m, supplier **chosen, nb_error *error) {
    bool is_spoiled = false;
    for (supplier *s = better_supplier(m, *chosen); s != NULL; s = better_supplier(m, *chosen)) {
        if (deliver(m, s) == NB_OK) {
            *chosen = s;
            return NB_OK;
        }
        NB_TRY(nb_session_check(m->problem->session, error));
        is_spoiled = true;
    }
    const nb_status status = is_spoiled ? deliver(m, *chosen) : NB_OK;
    *error = (*chosen)->error;
    return status;
}

static nb_status trade(market *m, nb_vector_outcome *outcome, nb_error *error) {
    supplier *s = next_supplier(m);
    for (; s != NULL; s = next_supplier(m)) {
        s->status = deliver(m, s);
        if (s->status == NB_OK) {
            break;
        }
        NB_TRY(nb_session_check(m->problem->session, error));
    }
    if (s == NULL) {
        return refuse(m, error);
    }
    if (!(m->set.error <= accuracy_of(m)) && s >= m->suppliers + BAND &&
        (s == m->suppliers + BAND || price_of(m, s) >= 0)) {
        NB_TRY(improve(m, &s, error));
    }
    if (!(m->set.error <= accuracy_of(m))) {
        NB_TRY(nb_excuse_ties(&m->problem->as_given.visible, m->question->n, wait_for_better(m, s),
                              m->wanted, &m->set, error));
    }
    *outcome = (nb_vector_outcome){.error = fmin(1, m->set.error)};
    outcome->enough = outcome->error <= accuracy_of(m);
    nb_explain(&outcome->summary, "vectors by %s%s, estimated error %.1e", s->name,
               m->redone > 0 ? " and doubling" : "", fmin(1, 1.05 * outcome->error));
    if (!outcome->enough) {
        nb_append(&outcome->summary,
                  ": their eigenvalues are so close to others that they may be mixed with those");
    }
    return NB_OK;
}

/* In doubles if the plan was made for them, which may be far quicker. */
static nb_status fill_values(const market *m, const nb_plan *plan, nb_range range, nb_real *values,
                             nb_error *error) {
    double rounded[NB_SLOW_CHUNK];
    if (m->question->goal.in_double && nb_plan_fill_double(plan, range, rounded, error) == NB_OK) {
        for (int64_t i = 0; i < nb_range_length(range); i++) {
            values[i] = rounded[i];
        }
        return NB_OK;
    }
    return nb_plan_fill(plan, range, values, error);
}

static nb_status list_wanted(market *m, const nb_plan *plan, int64_t *indices, nb_error *error) {
    nb_range range = {0, 0};
    for (size_t position = 0;
         nb_ranges_next(m->question->indices, NB_SLOW_CHUNK, &position, &range);) {
        nb_real values[NB_SLOW_CHUNK] = {0};
        NB_TRY(fill_values(m, plan, range, values, error));
        for (int64_t j = range.first; j <= range.last; j++, m->set.count++) {
            const nb_real value = values[j - range.first];
            const nb_real estimate =
                plan->has_estimate ? nb_plan_estimate(plan, j, value) : INFINITY;
            indices[m->set.count] = j;
            m->wanted[m->set.count] = (nb_wanted_vector){
                .value = value, .error = estimate + SHARE_OF_HOST * fabsq(value)};
            if (nb_problem_is_perturbed(m->problem)) {
                m->set.uncertainty = fmaxq(
                    m->set.uncertainty, nb_problem_perturbation(m->problem, m->question->n, value));
            }
        }
    }
    return NB_OK;
}

nb_status nb_supply_vectors(const nb_answer *answer, const nb_question *question, bool only_own,
                            double *vectors, nb_vector_outcome *outcome, nb_error *error) {
    nb_host_problem *problem = answer->chosen->engine.whole.problem;
    NB_TRY(nb_require_room_for_vectors(problem, question, error));
    const size_t count = (size_t)nb_ranges_total(question->indices);
    int64_t *indices = calloc(count, sizeof *indices);
    market m = {.problem = problem,
                .question = question,
                .set = {.size = sizeof m.set, .indices = indices},
                .wanted = calloc(count, sizeof(nb_wanted_vector)),
                .suppliers = calloc(nb_registry_count(problem->session->registry) + FIRST_METHOD,
                                    sizeof(supplier))};
    m.set.vectors = vectors;
    nb_status status = indices != NULL && m.wanted != NULL && m.suppliers != NULL
                           ? list_wanted(&m, answer->chosen->plan, indices, error)
                           : NB_OUT_OF_MEMORY(error);
    if (status == NB_OK) {
        collect_suppliers(&m, answer->chosen);
        for (supplier *s = m.suppliers; only_own && s < m.suppliers + m.count; s++) {
            s->is_tried = s->attempt != answer->chosen;
        }
        status = trade(&m, outcome, error);
    }
    if (status == NB_OK && problem->is_folded) {
        status = nb_unfold_vectors(problem, question->n, &m.set, error);
    }
    for (size_t i = 0; i < m.count; i++) {
        nb_attempt_drop(&m.suppliers[i].own);
    }
    free(m.suppliers);
    free(m.wanted);
    free(indices);
    return status;
}
