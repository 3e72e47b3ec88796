/* The whole spectrum of a chain, from the round trip of its modes between the two ends. */
#include "common/costs.h"
#include "cost.h"
#include "fill.h"

#include <stdlib.h>

#define ROUNDED_TO_DOUBLE 4e-16 /* the error of a value with its last roundings */

static nb_status cost(const nb_job *job, double *seconds, nb_error *error) {
    const int64_t w = job->problem->width;
    if (w == 0 || w > MAX_WIDTH) {
        return NB_FAIL(error, NB_NOT_APPLICABLE,
                       "it takes bands, blocks and ARMA models up to a width of %d", MAX_WIDTH);
    }
    *seconds = predict_seconds(job);
    return NB_OK;
}

/* The host allows for the rounding of doubles only where it asks for them. */
static double relative_error(const nb_job *job) {
    return job->in_double ? 3.2 * SHARE_OF_TRIP_STEP : ROUNDED_TO_DOUBLE;
}

static nb_status offer(const nb_job *job, nb_offer *made, nb_error *error) {
    made->relative = made->absolute = relative_error(job);
    return cost(job, &made->seconds, error);
}

static nb_status require_affordable(const nb_job *job, const cover *c, nb_error *error) {
    int64_t rest = 0;
    for (const segment *s = c->segments; s < c->segments + c->count; s++) {
        const int64_t first = s->first > job->first_wanted ? s->first : job->first_wanted;
        const int64_t last = s->last < job->last_wanted ? s->last : job->last_wanted;
        const bool needs_counts = s->piece != NULL ? s->piece->is_rough : isnanq(s->value);
        rest += needs_counts && last >= first ? last - first + 1 : 0;
    }
    rest = rest < job->wanted ? rest : job->wanted;
    return job->host->isolate_cost(job->problem, job->n, rest) < WAIT_FOR_TRIP_REST
               ? NB_OK
               : NB_FAIL(error, NB_NOT_APPLICABLE,
                         "%.3g eigenvalues are too small or too irregular for it", (double)rest);
}

static void release(void *planned) {
    cover_clear(planned);
    free(planned);
}

static nb_status build(const nb_job *job, cover *c, nb_error *error) {
    double seconds = 0;
    NB_TRY(cost(job, &seconds, error));
    c->host = job->host;
    NB_TRY(job->host->chain(job->problem, job->n, &c->chain, error));
    NB_TRY(cover_build(c, error));
    return require_affordable(job, c, error);
}

static nb_status plan(const nb_job *job, void **planned, nb_error *error) {
    cover *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    const nb_status status = build(job, made, error);
    if (status != NB_OK) {
        release(made);
        return status;
    }
    *planned = made;
    return NB_OK;
}

static nb_status evaluate(const nb_job *job, int64_t first, int64_t count, double *eigenvalues,
                          nb_error *error) {
    return cover_fill(job->planned, first, first + count - 1, eigenvalues, error);
}

static nb_real estimate(const nb_job *job, int64_t j, nb_real lambda) {
    (void)j;
    const cover *c = job->planned;
    return relative_error(job) * c->chain->unit * cover_scale(c, lambda / c->chain->unit) +
           c->chain->zero;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_method method = {
        .plugin = NB_METHOD_PLUGIN(
            "TRIP", NASBENCH_VERSION,
            "all eigenvalues of any narrow band, from the round trip of its modes"),
        .flags = NB_METHOD_EVEN_ERROR | NB_ALL_KINDS,
        .cost = cost,
        .offer = offer,
        .plan = plan,
        .release_planned = release,
        .evaluate_double = evaluate,
        .estimate = estimate,
    };
    return &method.plugin;
}
