#include "in_lambda.h"

const nb_parameter in_lambda_parameters[] = {
    GRID_PARAMETERS("level + margin", "0", "NA: 0, MNA: 1"),
    {"margin", NB_PARAMETER_INTEGER, "2", 0, MAX_MARGIN, "by how much nodes exceeds the level"},
    {0},
};

/* At the ends this is zero, or the symbol's own terms in h. */
nb_real in_lambda_quantity(const grid_point *point) {
    return point->lambda - point->host->value(point->limit, point->theta);
}

nb_status in_lambda_evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                             nb_error *error) {
    (void)error;
    const int nodes = setting_or(job->settings, SETTING_NODES,
                                 job->level + (int)job->settings[SETTING_MARGIN].integer);
    for (int64_t j = first; j < first + count; j++) {
        const nb_real theta = NB_PI * (nb_real)j / (nb_real)(job->n + 1);
        eigenvalues[j - first] = job->host->value(((const samples *)job->prepared)->limit, theta) +
                                 expansion_sum(job, nodes, j);
    }
    return NB_OK;
}
