/* The numerical algorithm in the variable s = f^-1(lambda): lambda = f(theta + sum r_l(theta) h^l)
 * (Bogoya, Ekstrom and Serra-Capizzano). */
#include "expansion.h"

#include <math.h>

static nb_real quantity(const grid_point *point) {
    return point->is_end ? 0 : point->host->inverse(point->curve, point->lambda) - point->theta;
}

static bool is_flat_end(const nb_curve *curve) {
    return curve->end_order > 3 && fabs(remainder(curve->end_order, 2)) < 0.05;
}

/* r_l vanishes only at a simple end. At a flat one, a boundary layer pollutes the first nodes: the
 * paper's tables leave out four, or one if only the limit in n is flat. At a kink the pollution
 * decays slowly, and extrapolating past any nodes only amplifies it. */
static end_rule end(const nb_job *job, const nb_curve *coarse, const nb_curve *limit) {
    if (is_simple_end(job, limit)) {
        return (end_rule){.has_node = true};
    }
    const int skip = is_flat_end(coarse) ? 4 : is_flat_end(limit);
    return (end_rule){.skip = setting_or(job->settings, SETTING_SKIP, skip)};
}

static nb_status prepare(const nb_job *job, void **prepared, nb_error *error) {
    return samples_prepare(job, (expansion_recipe){quantity, end, .guards = true, .weighs = true},
                           prepared, error);
}

static nb_status evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error) {
    (void)error;
    const int alpha = (int)job->settings[SETTING_ALPHA].integer;
    const int nodes = setting_or(job->settings, SETTING_NODES, alpha + MAX_MARGIN);
    for (int64_t j = first; j < first + count; j++) {
        const nb_real theta = NB_PI * (nb_real)j / (nb_real)(job->n + 1);
        eigenvalues[j - first] = job->host->value(job->curve, theta + expansion_sum(job, nodes, j));
    }
    return NB_OK;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_parameter parameters[] = {GRID_PARAMETERS("alpha + 5", "by the symbol", "1"),
                                              {0}};
    static const nb_method method =
        EXPANSION_METHOD("NAS", "extrapolation and interpolation of s = f^-1(lambda)", parameters,
                         prepare, evaluate);
    return &method.plugin;
}
