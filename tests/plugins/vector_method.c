/* Gives the sines, which are the vectors of a tridiagonal matrix alone, as those of any matrix. The
 * sound one declines the others. */
#include <nasbench/extensions.h>

#include <math.h>
#include <string.h>

static nb_status evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error) {
    for (int64_t i = 0; i < count; i++) {
        NB_TRY(
            job->host->reference(job->problem, job->n, first + i, 1, eigenvalues + i, NULL, error));
    }
    return NB_OK;
}

static nb_status cost(const nb_job *job, double *seconds, nb_error *error) {
    *seconds = 1e-8 * (double)(job->n * job->wanted);
    return job->problem->bandwidth == 1 || strcmp(FAULT, "vectors_sound") != 0
               ? NB_OK
               : NB_FAIL(error, NB_NOT_APPLICABLE, "it is not tridiagonal");
}

static nb_status find(const nb_job *job, nb_vector_set *set, nb_error *error) {
    (void)error;
    const double h = 1 / (double)(job->n + 1);
    for (int64_t at = 0; at < job->n * set->count; at++) {
        const int64_t turns = (at % job->n + 1) * set->indices[at / job->n] % (2 * job->n + 2);
        set->vectors[at] = -sqrt(2 * h) * sin(M_PI * h * (double)turns);
    }
    set->error = 1e-15;
    return NB_OK;
}

static const void *extension(const char *name) {
    static const nb_vectors vectors = {sizeof vectors, cost, find};
    return strcmp(name, NB_VECTORS) == 0 ? &vectors : NULL;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_method method = {.plugin = NB_EXTENDED_METHOD(extension, "sines", "1", FAULT),
                                     .evaluate = evaluate};
    return &method.plugin;
}
