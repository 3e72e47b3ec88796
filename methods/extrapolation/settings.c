#include "settings.h"

#include <inttypes.h>

nb_status grid_configure(const nb_setting *settings, int *levels, nb_error *error) {
    const int64_t n1 = settings[SETTING_N1].integer;
    const int nodes = setting_or(settings, SETTING_NODES, 1);
    const int skip = setting_or(settings, SETTING_SKIP, 0);
    if (nodes + skip > n1) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "nodes (%d) and skip (%d) add up to more than the grid size n1 = %" PRId64,
                       nodes, skip, n1);
    }
    if (nodes > MAX_NODES) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "nodes is at most %d, since wider equispaced stencils only amplify noise",
                       MAX_NODES);
    }
    *levels = (int)settings[SETTING_ALPHA].integer;
    return NB_OK;
}

nb_status grid_cost(const nb_job *job, double *seconds, nb_error *error) {
    *seconds = 0;
    for (int k = 0; k < job->settings[SETTING_ALPHA].integer; k++) {
        const int64_t n = grid_order(job->settings, k);
        double one = 0;
        NB_TRY(job->host->reference_cost(job->problem, n, n, &one, error));
        *seconds += one;
    }
    return NB_OK;
}
