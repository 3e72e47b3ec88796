/* The host's reference solver, as a method. */
#include <nasbench/plugin.h>

#include <quadmath.h>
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

/* The norm of a short band, over its symbol next to an end: a guess at its condition number. */
static double condition_of(const nb_job *job) {
    nb_real a[NB_MAX_ROOTS + 2];
    nb_error ignored;
    const int64_t m = job->problem->bandwidth;
    if (m == NB_DENSE || m > NB_MAX_ROOTS + 1 ||
        job->host->column(job->problem, NB_MATRIX_F, job->n, m + 1, a, &ignored) != NB_OK) {
        return 1;
    }
    nb_real ends[2] = {a[0], a[0]};
    nb_real norm = fabsq(a[0]);
    for (int64_t k = 1; k <= m; k++) {
        const nb_real term =
            2 * a[k] * cosq(NB_PI * (nb_real)(k * (m + 1)) / (nb_real)(2 * job->n + m + 1));
        ends[0] += term;
        ends[1] += k % 2 == 0 ? term : -term;
        norm += 2 * fabsq(a[k]);
    }
    return norm > 0 ? (double)(norm / fminq(fabsq(ends[0]), fabsq(ends[1]))) : 1;
}

static nb_status offer(const nb_job *job, nb_offer *made, nb_error *error) {
    made->absolute = 1e-28;
    made->relative = made->absolute * condition_of(job);
    return cost(job, &made->seconds, error);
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
        .offer = offer,
        .plan = plan,
        .release_planned = free,
        .evaluate = evaluate,
        .estimate = estimate,
    };
    return &method.plugin;
}
