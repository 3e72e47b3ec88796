/* lambda_j = f(s), where s solves the phase equation. It needs no eigensolver and has no levels. */
#include "equation.h"
#include "estimate.h"

static nb_status evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error) {
    (void)error;
    for (int64_t i = 0; i < count; i++) {
        const equation e = equation_for(job->host, job->curve, job->n, first + i, job->tolerance);
        const nb_real lambda = job->host->value(e.curve, equation_solve(&e));
        eigenvalues[i] = e.sign == 1 ? lambda : -lambda;
    }
    return NB_OK;
}

/* Quadratures of eta, which must follow the ripple of a column that is cut off. */
static nb_status cost(const nb_job *job, double *seconds, nb_error *error) {
    const nb_curve *curve = NULL;
    const nb_status status = job->host->curve(job->problem, job->n, &curve, error);
    const bool integrates = status == NB_OK && !curve->has_roots && !curve->phase_is_exact;
    *seconds = integrates ? (job->problem->bandwidth == NB_DENSE ? 0.3 : 10) : 0;
    return status;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_method method = {
        .plugin = NB_METHOD_PLUGIN("PHASE", NASBENCH_VERSION,
                                   "solves (n+1) s + eta(s) = pi j; exact for short bands and KMS"),
        .flags = NB_METHOD_MONOTONE | NB_METHOD_SMOOTH,
        .cost = cost,
        .plan = estimate_plan,
        .release_planned = estimate_release,
        .evaluate = evaluate,
        .estimate = estimate_error,
    };
    return &method.plugin;
}
