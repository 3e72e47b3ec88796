/* NA with the nodes 0 and pi added, where the coefficients are known (Bogoya and Serra-Capizzano).
 */
#include "in_lambda.h"

static end_rule end(const nb_job *job, const nb_curve *coarse, const nb_curve *limit) {
    (void)coarse;
    const int skip = is_simple_end(job, limit) ? 0 : setting_or(job->settings, SETTING_SKIP, 0);
    return (end_rule){.has_node = skip == 0, .skip = skip};
}

static nb_status prepare(const nb_job *job, void **prepared, nb_error *error) {
    return samples_prepare(job, (expansion_recipe){in_lambda_quantity, end, .guards = true},
                           prepared, error);
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_method method = EXPANSION_METHOD(
        "MNA", "NA with the end nodes 0 and pi", in_lambda_parameters, prepare, in_lambda_evaluate);
    return &method.plugin;
}
