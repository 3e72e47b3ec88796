/* Level 1 is f(theta), level 2 adds the phase, and level 3 is the reference, each plus `shift`. It
 * fails if any field or service is not where ABI 1 has it. */
#include <nasbench/plugin.h>

#include <quadmath.h>
#include <stdlib.h>
#include <string.h>

static bool services_work(const nb_job *job) {
    const nb_host *host = job->host;
    const nb_curve *curve = NULL;
    nb_real column[3] = {0};
    nb_complex kappa[NB_MAX_ROOTS];
    double seconds = -1;
    nb_error error;
    host->progress(host, "");
    return host->abi_version >= 1 && host->size >= sizeof *host && job->size >= sizeof *job &&
           host->extension("none") == NULL && host->memory_limit() > 1e6 &&
           job->problem->bandwidth == 2 && !job->problem->has_preconditioner &&
           host->column(job->problem, NB_MATRIX_F, job->n, 3, column, &error) == NB_OK &&
           column[2] == 1 &&
           host->reference_cost(job->problem, job->n, 1, &seconds, &error) == NB_OK &&
           seconds > 0 && host->curve(job->problem, job->n, &curve, &error) == NB_OK &&
           curve == job->curve && curve->has_roots && curve->end_order > 3.9 &&
           curve->mirror->mirror == curve && host->weight(curve, 1) == 1 &&
           host->rough_phase(curve, 1) < 0 && fabsq(host->inverse(curve, 4) - NB_PI / 2) < 1e-30 &&
           host->roots(curve, 1, kappa) == 1 && host->decay(curve, 1) <= kappa[0].re &&
           strcmp(job->settings[1].text, "kept") == 0 && job->wanted > 0 && job->tolerance > 0;
}

static nb_status plan(const nb_job *job, void **planned, nb_error *error) {
    *planned = services_work(job) ? malloc(1) : NULL;
    return *planned != NULL ? NB_OK : NB_FAIL(error, NB_FAILED, "the host has broken ABI 1");
}

static nb_status evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error) {
    nb_status status = job->planned != NULL ? NB_OK : NB_FAILED;
    for (int64_t i = 0; i < count && status == NB_OK; i++) {
        const nb_real theta = NB_PI * (nb_real)(first + i) / (nb_real)(job->n + 1);
        nb_real eta = 0;
        if (job->level == 2) {
            job->host->phase(job->curve, theta, 0, &eta);
        }
        eigenvalues[i] = job->host->value(job->curve, theta - eta / (nb_real)(job->n + 1));
        if (job->level == 3) {
            status = job->host->reference(job->problem, job->n, first + i, 1, &eigenvalues[i], NULL,
                                          error);
        }
        eigenvalues[i] += job->settings[0].number;
    }
    return status;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_parameter parameters[] = {{"shift", NB_PARAMETER_NUMBER, "0", -1, 1, ""},
                                              {"word", NB_PARAMETER_TEXT, "kept", 0, 0, ""},
                                              {0}};
    static const nb_method method = {.plugin = NB_METHOD_PLUGIN("frozen", "1", "built on ABI 1"),
                                     .flags = NB_METHOD_MONOTONE,
                                     .parameters = parameters,
                                     .levels = 3,
                                     .plan = plan,
                                     .release_planned = free,
                                     .evaluate = evaluate};
    return &method.plugin;
}
