/* The parameters that NA, MNA and NAS have in common. */
#ifndef EXTRAPOLATION_SETTINGS_H
#define EXTRAPOLATION_SETTINGS_H

#include <nasbench/plugin.h>

enum {
    SETTING_N1,
    SETTING_ALPHA,
    SETTING_NODES,
    SETTING_SKIP,
    SETTING_GUARD,
    SETTING_MARGIN /* NA and MNA only */
};

enum {
    MAX_ALPHA = 12,
    MAX_NODES = 100,
    MAX_MARGIN = 5,
    DEFAULT_ALPHA = 5
};

/* clang-format off */
#define GRID_PARAMETERS(nodes, skip, guard)                                                        \
    {"n1", NB_PARAMETER_INTEGER, "100", 1, 10000, "nodes of the coarsest grid"},                   \
    {"alpha", NB_PARAMETER_INTEGER, "5", 1, MAX_ALPHA, "nested grids, and the highest level"},     \
    {"nodes", NB_PARAMETER_INTEGER, NULL, 1, 1e6, "stencil of the first coefficient (" nodes ")"}, \
    {"skip", NB_PARAMETER_INTEGER, NULL, 0, 10000, "nodes left out at a flat end (" skip ")"},     \
    {"guard", NB_PARAMETER_INTEGER, NULL, 0, 1, "1 guards against a boundary layer (" guard ")"}
/* clang-format on */

/* n_k = 2^k (n1 + 1) - 1, from k = 0 */
static inline int64_t grid_order(const nb_setting *settings, int k) {
    return ((settings[SETTING_N1].integer + 1) << k) - 1;
}

static inline int setting_or(const nb_setting *settings, int which, int fallback) {
    return settings[which].present ? (int)settings[which].integer : fallback;
}

nb_status grid_configure(const nb_setting *settings, int *levels, nb_error *error);
nb_status grid_cost(const nb_job *job, double *seconds, nb_error *error);

#endif
