#include "edges.h"

#include "modes.h"

#include <nasbench/order.h>

#include <math.h>
#include <stdlib.h>

enum {
    GOLDEN_STEPS = 62 /* to 1e-14 in the angle, and so 1e-28 in the level */
};

static number symbol_entry(const nb_chain *chain, const nb_complex *model, number z, int row,
                           int column) {
    const int period = chain->period;
    const nb_complex *block = model + (size_t)chain->head * (size_t)(chain->order + 1);
    number below = plain(0, 0);
    number above = plain(0, 0);
    for (int lag = chain->width; lag > 0; lag -= period) {
        const nb_complex down = block[(lag + row) * chain->order + column];
        const nb_complex up = block[row * chain->order + lag + column];
        below = times(plus(below, number_of(down.re, down.im)), conjugate(z));
        above = times(plus(above, number_of(up.re, up.im)), z);
    }
    const nb_complex own = block[row * chain->order + column];
    return plus(plus(below, above), number_of(own.re, own.im));
}

/* The eigenvalues of the symbol, ascending; NaN where G is singular. */
static void find_branches(const nb_chain *chain, nb_real angle, nb_real *values) {
    const int s = chain->period;
    const number z = number_of(cosq(angle), sinq(angle));
    number pencil[2 * MAX_WIDTH * MAX_WIDTH];
    number t[MAX_WIDTH * MAX_WIDTH];
    for (int i = 0; i < s * s; i++) {
        pencil[i / s * 2 * s + i % s] = symbol_entry(chain, chain->g, z, i / s, i % s);
        pencil[i / s * 2 * s + s + i % s] = symbol_entry(chain, chain->f, z, i / s, i % s);
    }
    solve_in_place(s, 2 * s, pencil);
    for (int i = 0; i < s * s; i++) {
        t[i] = pencil[i / s * 2 * s + s + i % s];
    }
    const bool found = find_schur_form(s, t, pencil);
    for (int i = 0; i < s; i++) {
        values[i] = found ? widened(t[i * s + i].re) : NAN;
    }
    qsort(values, (size_t)s, sizeof *values, nb_ascending);
}

/* The largest of sign times the branch, within a step of the angle. */
static nb_real climb(const nb_chain *chain, int branch, int sign, nb_real angle, nb_real step,
                     nb_real best) {
    nb_real ends[2] = {angle - step, angle + step};
    for (int i = 0; i < GOLDEN_STEPS; i++) {
        const int wider = ends[1] - angle > angle - ends[0];
        const nb_real trial = angle + 0.381966 * (ends[wider] - angle);
        nb_real values[MAX_WIDTH];
        find_branches(chain, trial, values);
        if (sign * values[branch] > sign * best) {
            ends[!wider] = angle;
            angle = trial;
            best = values[branch];
        } else {
            ends[wider] = trial;
        }
    }
    return best;
}

static size_t collect_turns(const nb_chain *chain, int angles, nb_real (*grid)[MAX_WIDTH],
                            nb_real *edges) {
    const nb_real step = 2 * NB_PI / angles;
    size_t count = 0;
    for (int i = 0; i < angles; i++) {
        find_branches(chain, step * i, grid[i]);
    }
    for (int i = 0; i < angles; i++) {
        for (int branch = 0; branch < chain->period; branch++) {
            const nb_real own = grid[i][branch];
            const nb_real before = own - grid[(i + angles - 1) % angles][branch];
            const nb_real after = own - grid[(i + 1) % angles][branch];
            const bool is_centred = fabsq(before - after) <= 1e-28 * (1 + fabsq(own));
            if (before * after >= 0) {
                edges[count++] = is_centred ? own
                                            : climb(chain, branch, before + after > 0 ? 1 : -1,
                                                    step * i, step, own);
            }
        }
    }
    return count;
}

nb_real *find_edges(const nb_chain *chain, const nb_real extremes[2], size_t *count) {
    const int angles = 32 * (1 + chain->width / chain->period);
    nb_real(*grid)[MAX_WIDTH] = calloc((size_t)angles, sizeof *grid);
    nb_real *edges = calloc((size_t)(angles * chain->period) + 2, sizeof *edges);
    if (grid == NULL || edges == NULL) {
        free(grid);
        free(edges);
        return NULL;
    }
    const size_t found = collect_turns(chain, angles, grid, edges + 1);
    free(grid);
    qsort(edges + 1, found, sizeof *edges, nb_ascending);
    const nb_real reach = 4 * fmaxq(fabsq(extremes[0]), fabsq(extremes[1]));
    edges[0] = extremes[0];
    *count = found == 0 || extremes[0] < edges[1] || edges[1] < -reach;
    for (size_t i = 1; i <= found; i++) {
        if (fabsq(edges[i]) <= reach &&
            (*count == 0 || edges[i] - edges[*count - 1] > 1e-24 * reach)) {
            edges[(*count)++] = edges[i];
        }
    }
    if (*count == 0 || extremes[1] > edges[*count - 1]) {
        edges[(*count)++] = extremes[1];
    }
    return edges;
}
