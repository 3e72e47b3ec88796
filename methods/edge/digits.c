/* With R = F X - G X Theta and X^T G X = I + E, the Ritz values are those of Theta + sym(X^T R),
 * but for terms in E R and E^2. R is tiny, so all that follows it needs only doubles. Its norm is
 * that of G^-1, which G's least eigenvalue bounds.
 *
 * By Lehmann's bound, eigenvalue i is not below that of the Ritz values less a semidefinite matrix,
 * whose diagonal has each residual squared over the distance to the span's `beyond`. That matrix is
 * at most its order times its diagonal. */
#include "digits.h"

#include "correction.h"
#include "folded.h"
#include "precise.h"

#include <nasbench/double_double.h>

#include <cblas.h>
#include <float.h>
#include <string.h>

#define AIM_OF_ANGLES (FULL_FOR_VECTORS / 10)
#define MOST_GAIN 1e4       /* of one correction: the form's rounding may allow no more */
#define SURE_OF_LEAST_G 0.9 /* the count that bounds G may be off by the rest */

enum {
    MOST_ROUNDS = 10,
    MOST_SWEEPS = 30
};

typedef struct refinement {
    const span *s;
    const aim *aim;
    int needed;
    int count;
    int64_t order;
    long_vectors x, images; /* G X */
    double stretch;         /* a bound on the norm of G^(-1/2) */
    double *thetas;
    double largest;            /* of their sizes */
    double *residuals, *spare; /* of the Ritz vectors; scratch of the same size */
    double *small;             /* scratch */
    double *skew;              /* E */
    double *rotation;          /* from X to the Ritz vectors */
    eigenpair *pairs;
    double noise; /* in each value and each residual */
    folder folder;
    corrector corrector;
    pool memory;
} refinement;

static double norm_of(const refinement *r, const double *columns, int count) {
    return r->stretch * sqrt(careful_dot(columns, columns, r->order * count));
}

/* Returns a bound on its norm. */
static double measure_skew(const refinement *r) {
    const int count = r->count;
    for (int k = 0; k < count; k++) {
        for (int j = 0; j <= k; j++) {
            r->skew[k * count + j] = r->skew[j * count + k] =
                careful_dot(r->x.high + j * r->order, r->images.high + k * r->order, r->order) -
                (j == k);
        }
    }
    return cblas_dnrm2(count * count, r->skew, 1) +
           2 * DBL_EPSILON * sqrt(count) * norm_of(r, r->images.high, count);
}

/* Jacobi's method on Theta + small. The two stay apart, so the diagonal keeps its last digits.
 * Returns a bound on what is left beside it. */
static double diagonalise(const refinement *r) {
    const int count = r->count;
    const double negligible = r->aim->least / (100 * count);
    double *a = r->small;
    for (int at = 0; at < count * count; at++) {
        r->rotation[at] = at % (count + 1) == 0;
    }
    double largest = INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && largest > negligible; sweep++) {
        largest = 0;
        for (int64_t k = 1; k < count; k++) {
            for (int64_t j = 0; j < k; j++) {
                const double beside = a[k * count + j];
                largest = fmax(largest, fabs(beside));
                if (fabs(beside) <= negligible) {
                    continue;
                }
                const double first = a[j * (count + 1)];
                const double second = a[k * (count + 1)];
                const double apart = (r->thetas[j] - r->thetas[k] + (first - second)) / 2;
                const double tangent = beside / (apart + copysign(hypot(apart, beside), apart));
                const double cosine = 1 / hypot(1, tangent);
                cblas_drot(count, a + j * count, 1, a + k * count, 1, cosine, cosine * tangent);
                cblas_drot(count, a + j, count, a + k, count, cosine, cosine * tangent);
                cblas_drot(count, r->rotation + j * count, 1, r->rotation + k * count, 1, cosine,
                           cosine * tangent);
                a[j * (count + 1)] = first + tangent * beside;
                a[k * (count + 1)] = second - tangent * beside;
                a[k * count + j] = a[j * count + k] = 0;
            }
        }
    }
    return count * largest;
}

static void sort_values(const refinement *r) {
    for (int64_t k = 0; k < r->count; k++) {
        const nb_real value = (nb_real)r->thetas[k] + r->small[k * (r->count + 1)];
        int64_t j = k;
        for (; j > 0 && r->pairs[j - 1].value > value; j--) {
            r->pairs[j].value = r->pairs[j - 1].value;
            cblas_dswap(r->count, r->rotation + j * r->count, 1, r->rotation + (j - 1) * r->count,
                        1);
        }
        r->pairs[j].value = value;
    }
}

static double distance(const refinement *r, int from, int to) {
    return (double)((to < r->count ? r->pairs[to].value : (nb_real)r->s->origin + r->s->beyond) -
                    r->pairs[from].value);
}

static double gap_at(const refinement *r, int k) {
    return fmin(k > 0 ? distance(r, k - 1, k) : INFINITY, distance(r, k, k + 1));
}

/* The residual that gives a vector its accuracy; infinite where none is asked for, or can. */
static double aim_of_vector(const refinement *r, int k) {
    const double allowed = AIM_OF_ANGLES * gap_at(r, k);
    return r->aim->has_vectors && k < r->needed && allowed > r->aim->least ? allowed : INFINITY;
}

static double allowed_noise(const refinement *r) {
    double least = pencil_rounding(r->s->p, r->s->values[0]);
    for (int k = 0; k < r->needed; k++) {
        least = fmin(least, fmin(aim_at(r->aim, (double)r->pairs[k].value), aim_of_vector(r, k)));
    }
    return least / 2;
}

static double allowed_residual(const refinement *r, int k) {
    const int last = r->needed - 1;
    const double allowed = aim_at(r->aim, (double)r->pairs[nb_min(k, last)].value) +
                           (k > last ? distance(r, last, k) / 2 : 0);
    const double for_value = sqrt(allowed * fmax(0, distance(r, k, r->count)) / (3 * r->count));
    const double for_noise = allowed_noise(r) / (8 * r->count * FORM_ROUNDING);
    const double for_vector = r->aim->has_vectors && k <= last
                                  ? fmin(pencil_rounding(r->s->p, 0), aim_of_vector(r, k))
                                  : INFINITY;
    return fmin(for_value, fmin(for_noise, for_vector));
}

/* Sets the images, and R in `spare`. The bounds are on the norms of their errors. */
static nb_status find_residuals(const refinement *r, double *of_images, double *of_residuals,
                                nb_error *error) {
    const span *s = r->s;
    const pencil *p = s->p;
    const double spoiling = sqrt(r->count) * r->stretch;
    const double wanted = allowed_noise(r) / ((p->has_g ? 4 : 2) * spoiling);
    const long_vectors made = {r->count, r->spare, r->residuals};
    NB_TRY(precise_products(&p->entries, &p->f[s->part], s->sign, r->x, wanted, made, of_residuals,
                            error));
    if (p->has_g) {
        NB_TRY(precise_products(&p->entries_of_g, &p->g[s->part], 1, r->x,
                                fmin(wanted / r->largest, DBL_EPSILON / spoiling), r->images,
                                of_images, error));
    }
    *of_images *= spoiling;
    *of_residuals = spoiling * *of_residuals + r->largest * *of_images;
    for (int k = 0; k < r->count; k++) {
        for (int64_t at = k * r->order; at < (k + 1) * r->order; at++) {
            r->spare[at] =
                nb_dd_minus_product((nb_dd){made.high[at], made.low[at]}, (nb_dd){r->thetas[k], 0},
                                    (nb_dd){r->images.high[at], r->images.low[at]})
                    .hi;
        }
    }
    return NB_OK;
}

/* Sets the values, residuals and noise. */
static nb_status measure(refinement *r, nb_error *error) {
    const int count = r->count;
    const int64_t order = r->order;
    double of_images = 0;
    double of_residuals = 0;
    NB_TRY(find_residuals(r, &of_images, &of_residuals, error));
    const double skew = measure_skew(r) + of_images;
    const double length = norm_of(r, r->spare, count);
    multiply("TN", count, count, order, 1, r->x.high, order, r->spare, order, 0, r->small, count);
    multiply("NN", order, count, count, -1, r->images.high, order, r->small, count, 1, r->spare,
             order);
    for (int k = 0; k < count; k++) {
        for (int j = 0; j < k; j++) {
            r->small[k * count + j] = r->small[j * count + k] =
                (r->small[k * count + j] + r->small[j * count + k]) / 2;
        }
    }
    const double spread = r->thetas[count - 1] - r->thetas[0];
    r->noise = of_residuals + 2 * (skew + FORM_ROUNDING) * length + skew * skew * spread / 2 +
               diagonalise(r);
    sort_values(r);
    multiply("NN", order, count, count, 1, r->spare, order, r->rotation, count, 0, r->residuals,
             order);
    for (int k = 0; k < count; k++) {
        r->pairs[k].residual = norm_of(r, r->residuals + k * order, 1);
    }
    return NB_OK;
}

/* At most 1 once the aim is met. */
static double shortfall(const refinement *r) {
    double worst = r->noise / allowed_noise(r);
    for (int k = 0; k < r->count; k++) {
        worst = fmax(worst, r->pairs[k].residual / allowed_residual(r, k));
    }
    return worst;
}

static void subtract_spare(const refinement *r) {
    for (int64_t at = 0; at < r->order * r->count; at++) {
        const nb_dd sum =
            nb_dd_add((nb_dd){r->x.high[at], r->x.low[at]}, (nb_dd){-r->spare[at], 0});
        r->x.high[at] = sum.hi;
        r->x.low[at] = sum.lo;
    }
}

/* X itself is never rotated, since that would round it. */
static nb_status correct(refinement *r, nb_error *error) {
    const int count = r->count;
    const int64_t order = r->order;
    if (r->corrector.s == NULL) {
        NB_TRY(corrector_open(&r->corrector, r->s, &r->memory, error));
    }
    for (int k = 0; k < count; k++) {
        double *x = r->residuals + k * order;
        const double share = allowed_residual(r, k) / r->pairs[k].residual;
        if (share < 1) {
            folded_to_form(&r->folder, x);
            NB_TRY(corrector_solve(&r->corrector, k, fmax(share / 4, 1 / MOST_GAIN), x, error));
            folded_from_form(&r->folder, x);
        } else {
            memset(x, 0, (size_t)order * sizeof *x);
        }
    }
    multiply("NT", order, count, count, 1, r->residuals, order, r->rotation, count, 0, r->spare,
             order);
    subtract_spare(r);
    /* X (I - E/2) is orthonormal again, but for E^2. With a G, E is that of the last measure. */
    if (!r->s->p->has_g) {
        measure_skew(r);
    }
    multiply("NN", order, count, count, 0.5, r->x.high, order, r->skew, count, 0, r->spare, order);
    subtract_spare(r);
    return NB_OK;
}

static void bound_errors(const refinement *r) {
    const double noise = r->noise + r->aim->least;
    double fall = 0;
    for (int k = r->count - 1; k >= 0; k--) {
        eigenpair *own = &r->pairs[k];
        const double room = distance(r, k, r->count) - noise;
        own->residual += noise;
        fall = fmax(fall - fmax(0, distance(r, k, k + 1)),
                    room > 0 ? r->count * own->residual * own->residual / room : INFINITY);
        own->error = fall + noise;
        own->part = r->s->part;
    }
    for (int k = 0; k < r->count; k++) {
        r->pairs[k].gap = gap_at(r, k) - 2 * noise - (k + 1 < r->count ? r->pairs[k + 1].error : 0);
    }
}

static nb_status refine(refinement *r, pool *memory, nb_error *error) {
    const span *s = r->s;
    NB_TRY(folder_open(&r->folder, &s->p->f[s->part], r->count, &r->memory, error));
    memcpy(r->x.high, s->vectors, (size_t)(r->order * r->count) * sizeof(double));
    for (int k = 0; k < r->count; k++) {
        folded_from_form(&r->folder, r->x.high + k * r->order);
        r->thetas[k] = s->origin + s->values[k];
        r->pairs[k] = (eigenpair){.value = r->thetas[k]};
    }
    NB_TRY(measure(r, error));
    double before = INFINITY;
    for (int round = 0; round < MOST_ROUNDS && shortfall(r) > 1 && shortfall(r) < before / 2;
         round++) {
        before = shortfall(r);
        NB_TRY(correct(r, error));
        NB_TRY(measure(r, error));
    }
    bound_errors(r);
    const int kept = r->aim->has_vectors ? r->needed : 0;
    double *vectors = pool_doubles(memory, r->order, kept);
    NB_TRY(pool_status(memory, error));
    multiply("NN", r->order, kept, r->count, 1, r->x.high, r->order, r->rotation, r->count, 0,
             vectors, r->order);
    /* Corrections that have stalled may leave them too far from orthonormal. */
    const double skew = kept > 0 ? measure_skew(r) : 0;
    for (int k = 0; k < kept && skew < ORTHONORMAL_TO; k++) {
        r->pairs[k].vector = vectors + k * r->order;
        r->pairs[k].residual += skew * fabs(r->pairs[k].gap);
    }
    return NB_OK;
}

nb_status digits_find(const span *s, const aim *a, int needed, eigenpair *pairs, pool *memory,
                      nb_error *error) {
    const int count = s->count;
    const int64_t order = s->p->f[s->part].order;
    const double largest =
        fmax(fabs(s->origin + s->values[0]), fabs(s->origin + s->values[count - 1]));
    /* The rounding in one residual reaches all the values. */
    aim of_span = *a;
    of_span.least = aim_least(a, largest);
    of_span.least_share = 0;
    refinement r = {.s = s,
                    .aim = &of_span,
                    .needed = needed,
                    .count = count,
                    .order = order,
                    .stretch = s->p->has_g ? 1 / sqrt(SURE_OF_LEAST_G * s->p->least_g) : 1,
                    .largest = largest,
                    .pairs = pairs};
    r.x = (long_vectors){count, pool_doubles(&r.memory, order, count),
                         pool_doubles(&r.memory, order, count)};
    r.images = s->p->has_g ? (long_vectors){count, pool_doubles(&r.memory, order, count),
                                            pool_doubles(&r.memory, order, count)}
                           : r.x;
    r.thetas = pool_doubles(&r.memory, count, 1);
    r.residuals = pool_doubles(&r.memory, order, count);
    r.spare = pool_doubles(&r.memory, order, count);
    r.small = pool_doubles(&r.memory, count, count);
    r.skew = pool_doubles(&r.memory, count, count);
    r.rotation = pool_doubles(&r.memory, count, count);
    const nb_status status = refine(&r, memory, error);
    fourier_close(&r.folder.fft);
    corrector_close(&r.corrector);
    pool_drain(&r.memory);
    return status;
}
