/* The simple-loop expansion: lambda = f(theta + sum_{l<k} r_l h^l), where Lagrange inversion of
 * s = theta - h eta(s) gives r_l = (-1)^l / l times the coefficient of x^(l-1) in eta(theta+x)^l.
 */
#include <nasbench/plugin.h>

enum {
    LEVELS = 8
};

static nb_real shift_at(const nb_job *job, nb_real theta, nb_real h) {
    const int terms = job->level - 1;
    if (terms == 0) {
        return 0;
    }
    nb_real taylor[LEVELS];
    nb_real power[LEVELS] = {1};
    job->host->phase(job->curve, theta, terms - 1, taylor);
    nb_real factor = -h;
    for (int i = 0; i < terms; i++) {
        taylor[i] *= factor;
        factor /= i + 1;
    }
    nb_real shift = 0;
    for (int l = 1; l <= terms; l++) {
        for (int i = terms - 1; i >= 0; i--) {
            power[i] *= taylor[0];
            for (int k = 0; k < i; k++) {
                power[i] += power[k] * taylor[i - k];
            }
        }
        shift += power[l - 1] / l;
    }
    return shift;
}

static nb_status evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error) {
    (void)error;
    const nb_real h = 1 / (nb_real)(job->n + 1);
    for (int64_t i = 0; i < count; i++) {
        const nb_real theta = NB_PI * (nb_real)(first + i) * h;
        eigenvalues[i] = job->host->value(job->curve, theta + shift_at(job, theta, h));
    }
    return NB_OK;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_method method = {
        .plugin = NB_METHOD_PLUGIN("SL", NASBENCH_VERSION,
                                   "the simple-loop expansion, from the phase function eta"),
        .flags = NB_METHOD_MONOTONE | NB_METHOD_SMOOTH,
        .levels = LEVELS,
        .order_per_level = 1,
        .evaluate = evaluate,
    };
    return &method.plugin;
}
