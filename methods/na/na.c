/* The numerical algorithm of Ekstrom and Garoni: the expansion of lambda, on inner nodes only. */
#include "in_lambda.h"

static end_rule end(const nb_job *job, const nb_curve *coarse, const nb_curve *limit) {
    (void)coarse;
    return (end_rule){
        .skip = is_simple_end(job, limit) ? 0 : setting_or(job->settings, SETTING_SKIP, 0)};
}

static nb_status prepare(const nb_job *job, void **prepared, nb_error *error) {
    return samples_prepare(job, (expansion_recipe){in_lambda_quantity, end, .guards = false},
                           prepared, error);
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_method method =
        EXPANSION_METHOD("NA", "extrapolation and interpolation of lambda", in_lambda_parameters,
                         prepare, in_lambda_evaluate);
    return &method.plugin;
}
