#include "expansion.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

__extension__ typedef __int128 wide_integer;

struct expansion {
    const nb_curve *limit;
    int64_t cells;     /* n1 + 1 */
    int64_t low, high; /* the first and the last node in use */
    int terms, orders;
    /* Forward differences over factorials, by term, then node, then order. */
    nb_real table[];
};

static size_t table_index(const expansion *e, int term, int64_t node) {
    return (size_t)((term * (e->cells + 1) + node) * e->orders);
}

bool is_simple_end(const nb_curve *curve) {
    return fabs(curve->end_order - 2) < 0.05;
}

const nb_curve *expansion_limit(const nb_job *job) {
    return ((const expansion *)job->prepared)->limit;
}

/* Leaves q / h of grid k where term k will be. */
static nb_status sample_grid(const nb_job *job, expansion_recipe recipe, int k, expansion *e,
                             nb_error *error) {
    const nb_host *host = job->host;
    const int64_t n = grid_order(job->settings, k);
    grid_point point = {.host = host, .limit = e->limit};
    nb_real *lambda = calloc((size_t)n + 2, sizeof *lambda);
    nb_status status = lambda != NULL ? host->curve(job->problem, n, &point.curve, error)
                                      : NB_OUT_OF_MEMORY(error);
    if (status == NB_OK) {
        lambda[0] = host->value(point.curve, 0);
        lambda[n + 1] = host->value(point.curve, NB_PI);
        status = host->reference(job->problem, n, 1, n, lambda + 1, NULL, error);
    }
    for (int64_t node = e->low; status == NB_OK && node <= e->high; node++) {
        point.is_end = node == 0 || node == e->cells;
        point.theta = node == e->cells ? NB_PI : NB_PI * (nb_real)node / (nb_real)e->cells;
        point.lambda = lambda[node << k];
        e->table[table_index(e, k, node)] = recipe.quantity(&point) * (nb_real)(n + 1);
    }
    free(lambda);
    return status;
}

/* Solves sum_l c_l h_k^(l-1) = q_k / h_k, a Vandermonde system (Bjorck and Pereyra). */
static void extrapolate(expansion *e, int64_t node) {
    nb_real h[MAX_ALPHA];
    nb_real *c[MAX_ALPHA];
    for (int k = 0; k < e->terms; k++) {
        h[k] = 1 / (nb_real)(e->cells << k);
        c[k] = &e->table[table_index(e, k, node)];
    }
    for (int order = 1; order < e->terms; order++) {
        for (int k = e->terms - 1; k >= order; k--) {
            *c[k] = (*c[k] - *c[k - 1]) / (h[k] - h[k - order]);
        }
    }
    for (int order = e->terms - 2; order >= 0; order--) {
        for (int k = order; k < e->terms - 1; k++) {
            *c[k] -= h[order] * *c[k + 1];
        }
    }
}

static void take_differences(expansion *e, int term) {
    for (int order = 1; order < e->orders; order++) {
        for (int64_t node = e->low; node + order <= e->high; node++) {
            nb_real *here = &e->table[table_index(e, term, node)];
            here[order] = (here[e->orders + order - 1] - here[order - 1]) / order;
        }
    }
}

static nb_status place_nodes(const nb_job *job, expansion_recipe recipe, expansion *e,
                             nb_error *error) {
    const nb_curve *coarse = NULL;
    nb_status status = job->host->curve(job->problem, e->cells - 1, &coarse, error);
    if (status == NB_OK) {
        status = job->host->curve(job->problem, NB_LIMIT_ORDER, &e->limit, error);
    }
    if (status != NB_OK) {
        return status;
    }
    const end_rule low = recipe.end(job, coarse, e->limit);
    const end_rule high = recipe.end(job, coarse->mirror, e->limit->mirror);
    e->low = low.has_node ? 0 : low.skip + 1;
    e->high = high.has_node ? e->cells : e->cells - 1 - high.skip;
    if (e->high - e->low + 1 < setting_or(job->settings, SETTING_NODES, 1)) {
        return NB_FAIL(error, NB_NOT_APPLICABLE,
                       "n1 = %" PRId64 " leaves too few nodes after skipping %d and %d at the ends",
                       e->cells - 1, low.skip, high.skip);
    }
    return NB_OK;
}

nb_status expansion_prepare(const nb_job *job, expansion_recipe recipe, void **prepared,
                            nb_error *error) {
    const int terms = (int)job->settings[SETTING_ALPHA].integer;
    const expansion shape = {.cells = job->settings[SETTING_N1].integer + 1,
                             .terms = terms,
                             .orders =
                                 setting_or(job->settings, SETTING_NODES, terms + MAX_MARGIN)};
    expansion *e = calloc(1, sizeof *e + table_index(&shape, terms, 0) * sizeof(nb_real));
    if (e == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    *e = shape;
    nb_status status = place_nodes(job, recipe, e, error);
    for (int k = 0; status == NB_OK && k < terms; k++) {
        status = sample_grid(job, recipe, k, e, error);
    }
    if (status != NB_OK) {
        free(e);
        return status;
    }
    for (int64_t node = e->low; node <= e->high; node++) {
        extrapolate(e, node);
    }
    for (int term = 0; term < terms; term++) {
        take_differences(e, term);
    }
    *prepared = e;
    return NB_OK;
}

/* The nearest nodes change at each node for an even stencil, and halfway for an odd one. */
static int64_t half_cell_of(const expansion *e, int64_t n, int64_t j) {
    return (int64_t)((wide_integer)2 * j * e->cells / (n + 1));
}

int64_t expansion_next_break(const nb_job *job, int64_t j) {
    const expansion *e = job->prepared;
    const wide_integer next = half_cell_of(e, job->n, j) + 1;
    return (int64_t)((next * (job->n + 1) - 1) / (2 * (wide_integer)e->cells)) + 1;
}

static int64_t clamp(int64_t value, int64_t least, int64_t most) {
    value = value < least ? least : value;
    return value > most ? most : value;
}

nb_real expansion_sum(const nb_job *job, int nodes, int64_t j) {
    const expansion *e = job->prepared;
    const nb_real h = 1 / (nb_real)(job->n + 1);
    const int64_t half_cell = half_cell_of(e, job->n, j);
    const nb_real position = (nb_real)j * (nb_real)e->cells * h;
    nb_real sum = 0;
    for (int term = job->level - 2; term >= 0; term--) {
        const int64_t count = clamp(nodes - term, 1, e->high - e->low + 1);
        const int64_t start = clamp((half_cell + 2 - count) / 2, e->low, e->high - count + 1);
        const nb_real *differences = &e->table[table_index(e, term, start)];
        nb_real c = differences[count - 1];
        for (int64_t order = count - 2; order >= 0; order--) {
            c = differences[order] + (position - (nb_real)(start + order)) * c;
        }
        sum = (sum + c) * h;
    }
    return sum;
}
