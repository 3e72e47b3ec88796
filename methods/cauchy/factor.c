/* A node's basis turns its rows so that only the first `rank` meet the outside. The others are
 * eliminated. A front has the rows of the basis first, then those that its children have delayed.
 */
#include "factor.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LOOSEST_TOLERANCE 0.1 /* of an equilibrated form, whose diagonal is 1 */

/* Where a row that a child has kept stands in its parent's front. */
static int place_in_parent(const factor *made, int64_t child, int row) {
    const node *nodes = made->t->nodes;
    const bool is_right = child % 2 == 1;
    if (row < nodes[child].rank) {
        return row + (is_right ? nodes[child - 1].rank : 0);
    }
    const int earlier = is_right ? made->fronts[child - 1].kept - nodes[child - 1].rank : 0;
    return nodes[child / 2].rows + earlier + row - nodes[child].rank;
}

static void assemble(const factor *made, int64_t index, double *entries) {
    const node *own = &made->t->nodes[index];
    const int64_t order = made->fronts[index].order;
    if (tree_is_leaf(made->t, index)) {
        form_block(made->f, NULL, own->first, order, entries);
        for (int64_t j = 0; j < order; j++) {
            entries[j * (order + 1)] -= made->shift;
            cblas_dcopy((int)(order - j), entries + j * (order + 1), 1, entries + j * (order + 1),
                        (int)order);
        }
        return;
    }
    for (int64_t child = 2 * index; child < 2 * index + 2; child++) {
        const front *from = &made->fronts[child];
        for (int k = 0; k < from->kept; k++) {
            double *column = entries + place_in_parent(made, child, k) * order;
            for (int j = 0; j < from->kept; j++) {
                /* From one triangle, so that rounding leaves no skew part to grow. */
                column[place_in_parent(made, child, j)] =
                    from->entries[nb_max(j, k) * from->order + nb_min(j, k)];
            }
        }
    }
    const int64_t left = made->t->nodes[2 * index].rank;
    for (int64_t k = left; k < own->rows; k++) {
        for (int64_t j = 0; j < left; j++) {
            entries[k * order + j] = entries[j * order + k] = own->coupling[(k - left) * left + j];
        }
    }
}

/* A count needs no more of a front. */
static nb_status keep_complement(front *f, nb_error *error) {
    double *kept = pool_doubles(&f->memory, f->kept, f->kept);
    NB_TRY(pool_status(&f->memory, error));
    for (int64_t k = 0; k < f->kept; k++) {
        memcpy(kept + k * f->kept, f->entries + k * f->order, (size_t)f->kept * sizeof *kept);
    }
    f->entries = kept;
    f->order = f->kept;
    return NB_OK;
}

static nb_status factor_node(void *context, int64_t index, pool *scratch, nb_error *error) {
    const factor *made = context;
    const node *own = &made->t->nodes[index];
    front *f = &made->fronts[index];
    const bool is_leaf = tree_is_leaf(made->t, index);
    front *left = &made->fronts[is_leaf ? index : 2 * index];
    const int order = f->order = is_leaf ? own->rows : left[0].kept + left[1].kept;
    const int rows = own->rows;
    pool *memory = made->solves ? &f->memory : scratch;
    f->entries = pool_doubles(memory, order, order);
    f->pivots = pool_take(memory, order, sizeof *f->pivots);
    f->values = pool_doubles(memory, order, 2);
    double *half = pool_doubles(scratch, order, order);
    NB_TRY(pool_status(&f->memory, error));
    NB_TRY(pool_status(scratch, error));
    assemble(made, index, f->entries);
    if (own->rank > 0) {
        memcpy(half, f->entries, (size_t)order * (size_t)order * sizeof *half);
        multiply("NN", order, rows, rows, 1, f->entries, order, own->basis, rows, 0, half, order);
        memcpy(f->entries, half, (size_t)order * (size_t)order * sizeof *half);
        multiply("TN", rows, order, rows, 1, own->basis, rows, half, order, 0, f->entries, order);
    }
    front_eliminate(f, own->rank, made->f->size);
    if (!is_leaf && !made->solves) {
        pool_drain(&left[0].memory);
        pool_drain(&left[1].memory);
    }
    return made->solves ? NB_OK : keep_complement(f, error);
}

static nb_status open_fronts(factor *made, nb_error *error) {
    made->fronts = calloc((size_t)tier_start(made->t->depth + 1), sizeof *made->fronts);
    return made->fronts != NULL ? NB_OK : NB_OUT_OF_MEMORY(error);
}

static nb_status count_pivots(factor *made, nb_error *error) {
    made->below = 0;
    for (int64_t i = 1; i < tier_start(made->t->depth + 1); i++) {
        made->below += made->fronts[i].negative;
    }
    return made->fronts[1].kept == 0 ? NB_OK
                                     : NB_FAIL(error, NB_FAILED, "an elimination broke down");
}

nb_status factor_make(factor *made, nb_error *error) {
    NB_TRY(open_fronts(made, error));
    for (int tier = made->t->depth; tier >= 0; tier--) {
        NB_TRY(each(made->host, tier_start(tier), tier_start(tier), factor_node, made, error));
    }
    return count_pivots(made, error);
}

void factor_free(factor *made) {
    for (int64_t i = 1; made->fronts != NULL && i < tier_start(made->t->depth + 1); i++) {
        pool_drain(&made->fronts[i].memory);
    }
    free(made->fronts);
    made->fronts = NULL;
}

typedef struct sweep {
    const factor *made;
    double *x;
    bool is_forward;
} sweep;

static void turn(const node *own, const front *f, bool is_forward) {
    if (own->rank > 0) {
        double *copy = memcpy(f->values + f->order, f->values, (size_t)own->rows * sizeof *copy);
        cblas_dgemv(CblasColMajor, is_forward ? CblasTrans : CblasNoTrans, own->rows, own->rows, 1,
                    own->basis, own->rows, copy, 1, 0, f->values, 1);
    }
}

static void pass(bool is_forward, double *lower, double *upper) {
    *(is_forward ? upper : lower) = *(is_forward ? lower : upper);
}

/* Between a front and its children, or the vector. */
static void exchange(const sweep *s, int64_t index) {
    const front *fronts = s->made->fronts;
    double *values = fronts[index].values;
    if (tree_is_leaf(s->made->t, index)) {
        for (int j = 0; j < fronts[index].order; j++) {
            pass(s->is_forward, s->x + s->made->t->nodes[index].first + j, values + j);
        }
        return;
    }
    for (int64_t child = 2 * index; child < 2 * index + 2; child++) {
        for (int j = 0; j < fronts[child].kept; j++) {
            pass(s->is_forward, fronts[child].values + j,
                 values + place_in_parent(s->made, child, j));
        }
    }
}

static nb_status sweep_node(void *context, int64_t index, pool *scratch, nb_error *error) {
    (void)scratch;
    (void)error;
    const sweep *s = context;
    const node *own = &s->made->t->nodes[index];
    const front *f = &s->made->fronts[index];
    if (s->is_forward) {
        exchange(s, index);
        turn(own, f, true);
        front_forward(f);
    } else {
        front_backward(f);
        turn(own, f, false);
        exchange(s, index);
    }
    return NB_OK;
}

nb_status factor_solve(const factor *made, double *x, nb_error *error) {
    const int depth = made->t->depth;
    sweep s = {.made = made};
    s.x = x;
    for (int i = 0; i < 2 * depth + 2; i++) {
        s.is_forward = i <= depth;
        const int tier = s.is_forward ? depth - i : i - depth - 1;
        NB_TRY(each(made->host, tier_start(tier), tier_start(tier), sweep_node, &s, error));
    }
    return NB_OK;
}

/* Each node is eliminated as soon as it is built, so the tree is never held whole. */
static nb_status count_once(const nb_host *host, const form *f, double tolerance, int64_t *below,
                            nb_error *error) {
    tree t = {.depth = tree_depth(f, true)};
    /* The shift outweighs all that the tree drops. */
    factor made = {.host = host, .f = f, .t = &t, .shift = tolerance};
    NB_TRY(open_fronts(&made, error));
    nb_status status =
        tree_build(host, f, (tree_settings){tolerance, true, factor_node, &made}, &t, error);
    if (status == NB_OK) {
        status = count_pivots(&made, error);
    }
    *below = made.below;
    factor_free(&made);
    tree_free(&t);
    return status;
}

/* Where the diagonal is a good model of the matrix, the equilibrated form needs only a digit or
 * two. */
static nb_status prove_at_most(const nb_host *host, const form *f, claim c, bool *holds,
                               nb_error *error) {
    const double nearest = fabs(f->d[cblas_idamin((int)f->order, f->d, 1)]);
    /* It moves the next eigenvalue by the tolerance times its weight, and later ones often by more.
     * A second count costs far more than a tighter first. */
    const double loosest = fmin(LOOSEST_TOLERANCE, 0.4 * c.doubt / fmax(c.weight, nearest));
    const double tolerances[] = {loosest, loosest * 3e-3, loosest * 3e-7};
    int64_t below = c.most + 1;
    /* A count that is far too high shows a cluster, where nothing less than all digits will do. */
    for (int i = 0; i < 3 && below > c.most && below < 4 * c.most + 64; i++) {
        pool memory = {0};
        form scaled;
        nb_status status = form_equilibrate(f, c.doubt / tolerances[i], &memory, &scaled, error);
        if (status == NB_OK && FORM_ROUNDING * scaled.size < tolerances[i]) {
            status = count_once(host, &scaled, tolerances[i], &below, error);
        }
        pool_drain(&memory);
        NB_TRY(status);
    }
    if (below > c.most) {
        NB_TRY(count_once(host, f, 0, &below, error));
    }
    *holds = below <= c.most;
    return NB_OK;
}

nb_status factor_prove_at_most(const nb_host *host, const form *f, double shift, const form *g,
                               claim c, bool *holds, nb_error *error) {
    pool memory = {0};
    form shifted;
    nb_status status = form_combine(1, f, shift, g, &memory, &shifted, error);
    if (status == NB_OK) {
        status = prove_at_most(host, &shifted, c, holds, error);
    }
    pool_drain(&memory);
    return status;
}
