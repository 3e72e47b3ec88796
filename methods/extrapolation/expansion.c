#include "expansion.h"

#include <nasbench/interpolate.h>

__extension__ typedef __int128 wide_integer;

typedef struct expansion {
    const samples *grid;
    int orders;
    bool guarded[2]; /* the ends 0 and pi */
    bool weighted;
    /* Forward differences over factorials, by term, then node, then order. */
    nb_real table[];
} expansion;

static size_t table_index(const expansion *e, int term, int64_t node) {
    return (size_t)((term * (e->grid->cells + 1) + node) * e->orders);
}

/* How many of the coarse grids have this node among their first two eigenvalues, which lie in the
 * boundary layer and follow no expansion. At least three grids stay. */
static int grids_in_layer(const expansion *e, int64_t node) {
    int grids = 0;
    for (int end = 0; end < 2; end++) {
        const int64_t distance = end == 0 ? node : e->grid->cells - node;
        while (e->guarded[end] && distance > 0 && distance << grids <= 2 &&
               grids + 3 < e->grid->grids) {
            grids++;
        }
    }
    return grids;
}

/* Term l is interpolated as weight^(l-1) c_l, which stays bounded. */
static nb_real weight_at(const expansion *e, nb_real position) {
    if (!e->weighted) {
        return 1;
    }
    return (e->guarded[0] ? position : 1) *
           (e->guarded[1] ? (nb_real)e->grid->cells - position : 1);
}

/* Solves sum_l c_l h_k^(l-1) = q_k / h_k. All terms are fitted, however few the level keeps. */
static void extrapolate(expansion *e, int64_t node, int kept) {
    const int dropped = grids_in_layer(e, node);
    const int count = e->grid->grids - dropped;
    nb_real h[MAX_ALPHA] = {0};
    nb_real c[MAX_ALPHA] = {0};
    for (int k = 0; k < count; k++) {
        h[k] = 1 / (nb_real)(e->grid->cells << (k + dropped));
        c[k] = e->grid->over_h[node][k + dropped];
    }
    nb_interpolate(count, h, c);
    nb_real weight = 1;
    for (int term = 0; term < kept; term++) {
        e->table[table_index(e, term, node)] = weight * c[term];
        weight *= weight_at(e, (nb_real)node);
    }
}

static void take_differences(expansion *e, int term) {
    for (int order = 1; order < e->orders; order++) {
        for (int64_t node = e->grid->low; node + order <= e->grid->high; node++) {
            nb_real *here = &e->table[table_index(e, term, node)];
            here[order] = (here[e->orders + order - 1] - here[order - 1]) / order;
        }
    }
}

/* At a flat end of order p, the layer is O(h^p) in lambda, so it matters from level p on. */
static bool needs_guard(const nb_job *job, const nb_curve *end) {
    const samples *grid = job->prepared;
    return setting_or(job->settings, SETTING_GUARD, grid->recipe.guards) && end->end_order > 3 &&
           job->level > end->end_order - 0.5;
}

nb_status expansion_plan(const nb_job *job, void **planned, nb_error *error) {
    const samples *grid = job->prepared;
    const int terms = job->level - 1;
    const expansion shape = {
        .grid = grid,
        .orders = setting_or(job->settings, SETTING_NODES, grid->grids + MAX_MARGIN),
        .guarded = {needs_guard(job, grid->limit), needs_guard(job, grid->limit->mirror)},
        .weighted = grid->recipe.weighs && job->problem->depends_on_n};
    expansion *e = calloc(1, sizeof *e + table_index(&shape, terms, 0) * sizeof(nb_real));
    if (e == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    *e = shape;
    for (int64_t node = grid->low; terms > 0 && node <= grid->high; node++) {
        extrapolate(e, node, terms);
    }
    for (int term = 0; term < terms; term++) {
        take_differences(e, term);
    }
    *planned = e;
    return NB_OK;
}

/* The nearest nodes change at each node for an even stencil, and halfway for an odd one. */
static int64_t half_cell_of(const samples *grid, int64_t n, int64_t j) {
    return (int64_t)((wide_integer)2 * j * grid->cells / (n + 1));
}

int64_t expansion_next_break(const nb_job *job, int64_t j) {
    const samples *grid = job->prepared;
    const wide_integer next = half_cell_of(grid, job->n, j) + 1;
    return (int64_t)((next * (job->n + 1) - 1) / (2 * (wide_integer)grid->cells)) + 1;
}

static int64_t clamp(int64_t value, int64_t least, int64_t most) {
    value = value < least ? least : value;
    return value > most ? most : value;
}

nb_real expansion_sum(const nb_job *job, int nodes, int64_t j) {
    const expansion *e = job->planned;
    const samples *grid = e->grid;
    const nb_real h = 1 / (nb_real)(job->n + 1);
    const int64_t half_cell = half_cell_of(grid, job->n, j);
    const nb_real position = (nb_real)j * (nb_real)grid->cells * h;
    const nb_real step = h / weight_at(e, position);
    nb_real sum = 0;
    for (int term = job->level - 2; term >= 0; term--) {
        const int64_t count = clamp(nodes - term, 1, grid->high - grid->low + 1);
        const int64_t start = clamp((half_cell + 2 - count) / 2, grid->low, grid->high - count + 1);
        const nb_real *differences = &e->table[table_index(e, term, start)];
        nb_real c = differences[count - 1];
        for (int64_t order = count - 2; order >= 0; order--) {
            c = differences[order] + (position - (nb_real)(start + order)) * c;
        }
        sum = sum * step + c;
    }
    return sum * h;
}
