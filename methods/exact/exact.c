/* The host's reference solver, as a method. */
#include <nasbench/plugin.h>

#include <stdlib.h>
#include <string.h>

typedef struct spectrum {
    nb_real bound;
    bool whole; /* or else each range is solved for when it is asked for */
    nb_real eigenvalues[];
} spectrum;

static nb_status cost(const nb_job *job, double *seconds, nb_error *error) {
    return job->host->reference_cost(job->problem, job->n, job->wanted, seconds, error);
}

static nb_status plan(const nb_job *job, void **planned, nb_error *error) {
    double part = 0;
    double all = 0;
    nb_status status = cost(job, &part, error);
    if (status != NB_OK) {
        return status;
    }
    const bool whole =
        job->host->reference_cost(job->problem, job->n, job->n, &all, error) == NB_OK &&
        all <= 2 * part;
    const int64_t count = whole ? job->n : 0;
    spectrum *made = malloc(sizeof *made + (size_t)count * sizeof(nb_real));
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    made->whole = whole;
    status = job->host->reference(job->problem, job->n, 1, count, made->eigenvalues, &made->bound,
                                  error);
    if (status != NB_OK) {
        free(made);
        return status;
    }
    *planned = made;
    return NB_OK;
}

static nb_status evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error) {
    const spectrum *solved = job->planned;
    if (!solved->whole) {
        return job->host->reference(job->problem, job->n, first, count, eigenvalues, NULL, error);
    }
    memcpy(eigenvalues, solved->eigenvalues + first - 1, (size_t)count * sizeof *eigenvalues);
    return NB_OK;
}

static nb_real estimate(const nb_job *job, int64_t j, nb_real lambda) {
    (void)j;
    (void)lambda;
    return ((const spectrum *)job->planned)->bound;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_method method = {
        .plugin = NB_METHOD_PLUGIN("exact", NASBENCH_VERSION,
                                   "eigensolve from the matrix entries, in extended precision"),
        .flags = NB_METHOD_SOLVES_IN_PLAN,
        .cost = cost,
        .plan = plan,
        .release_planned = free,
        .evaluate = evaluate,
        .estimate = estimate,
    };
    return &method.plugin;
}
