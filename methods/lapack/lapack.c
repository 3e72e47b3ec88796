/* What a user would run today: LAPACK's eigenvalue-only driver in double precision. */
#include "common/costs.h"

#include "common/accuracy.h"
#include "common/quad_bits.h"

#include <nasbench/extensions.h>
#include <nasbench/order.h>

#include <cblas.h>
#include <float.h>
#include <inttypes.h>
#include <lapacke.h>
#include <math.h>
#include <quadmath.h>
#include <stdlib.h>
#include <string.h>

#define LOWER_ORDER_WORK 250 /* of order n^2, in the units of that of order n^3 */

typedef struct layout {
    bool banded;
    int64_t rows;  /* stored for each column */
    size_t halves; /* doubles in an entry: 2 if it is complex */
    char task;     /* 'V' with the vectors, else 'N' */
} layout;

typedef struct spectrum {
    nb_real unit; /* of the eigenvalues: the entries are scaled, since they may not fit a double */
    nb_real unit_of_g, of_entries, bound;
    double *vectors; /* all of them, or null */
    double residual; /* their largest, if it was measured */
    double eigenvalues[];
} spectrum;

/* Band reduction runs without level-3 BLAS, so it wins only for narrow bands, and with vectors only
 * for real ones. */
static layout layout_of(const nb_job *job, char task) {
    const int64_t m = job->problem->bandwidth;
    const bool is_real = nb_has_real_entries(job->problem);
    const bool banded = m != NB_DENSE && (task == 'N' ? m < job->n / 24
                                                      : is_real && m < 4 && m < job->n &&
                                                            !job->problem->has_preconditioner);
    return (layout){banded, banded ? m + 1 : job->n, is_real ? 1 : 2, task};
}

static nb_status cost_of(const nb_job *job, layout shape, double *seconds, nb_error *error) {
    const double n = (double)job->n;
    const double matrices = (job->problem->has_preconditioner ? 2 : 1) * (double)shape.halves;
    const double entries = fmin(INT32_MAX, job->host->memory_limit() / 8 / matrices);
    const double largest = floor(shape.banded ? entries / ((double)shape.rows + 4) : sqrt(entries));
    if (n > largest) {
        return NB_FAIL(error, NB_NOT_APPLICABLE,
                       "n = %" PRId64 " does not fit in memory or in LAPACK's 32-bit indices; the "
                       "largest that does is n = %.0f",
                       job->n, largest);
    }
    *seconds = matrices * n * n *
               (shape.banded ? COST_LAPACK_BAND * (double)shape.rows
                             : COST_LAPACK_DENSE * (n * (double)shape.halves + LOWER_ORDER_WORK));
    *seconds += (double)shape.rows * job->problem->entry_seconds;
    return NB_OK;
}

static double relative_bound(int64_t n) {
    return ROUNDING_OF_LAPACK * sqrt((double)n) + ROUNDING_IN_CLUSTER * (double)n;
}

static nb_status offer(const nb_job *job, nb_offer *made, nb_error *error) {
    if (job->problem->has_preconditioner) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it has no error estimate for a pencil");
    }
    made->relative = made->absolute = relative_bound(job->n);
    /* Any vectors must be paid for, whoever gives the values. */
    return cost_of(job, layout_of(job, 'N'), &made->seconds, error);
}

/* The lower triangle, in band or full storage, over the unit. */
typedef struct storage {
    layout shape;
    int64_t n, depth; /* of a column, from the diagonal down, that may not be zero */
    bool is_toeplitz;
    int exponent; /* of the largest entry, which is the unit's */
    nb_real scale;
    double *entries;
} storage;

static void measure(void *context, int64_t column, const nb_complex *entries) {
    storage *s = context;
    for (int64_t lag = 0; (column == 0 || !s->is_toeplitz) && lag < nb_min(s->depth, s->n - column);
         lag++) {
        s->exponent = (int)nb_max(s->exponent, complex_exponent(entries[lag]));
    }
}

static void store(void *context, int64_t column, const nb_complex *entries) {
    const storage *s = context;
    const int64_t above = s->shape.banded ? 0 : column;
    const size_t count = (size_t)nb_min(s->depth, s->n - column) * s->shape.halves;
    double *to = s->entries + (size_t)(column * s->shape.rows + above) * s->shape.halves;
    if (s->is_toeplitz && column > 0) {
        memcpy(to, s->entries, count * sizeof *to);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const nb_complex entry = entries[i / s->shape.halves];
        const nb_real part = i % s->shape.halves == 0 ? entry.re : entry.im;
        const double scaled = (double)(part * s->scale);
        to[i] = fabs(scaled) > SLOWS_DOUBLES ? scaled : 0;
    }
}

static nb_status build(const nb_job *job, layout shape, nb_matrix which, double *entries,
                       nb_real *unit, nb_error *error) {
    const int64_t m = job->problem->bandwidth;
    storage s = {.shape = shape,
                 .n = job->n,
                 .depth = m == NB_DENSE ? job->n : nb_min(job->n, m + 1),
                 .is_toeplitz = nb_is_toeplitz(job->problem),
                 .exponent = -QUAD_BIAS};
    s.entries = entries;
    NB_TRY(job->host->columns(job->problem, which, job->n, s.depth, measure, &s, error));
    *unit = s.exponent > -QUAD_BIAS ? ldexpq(1, s.exponent) : 1;
    s.scale = 1 / *unit;
    return job->host->columns(job->problem, which, job->n, s.depth, store, &s, error);
}

/* A dense driver leaves the vectors in place of F, and a banded one in z. */
static lapack_int call_real_driver(layout shape, lapack_int n, double *f, double *g, double *w,
                                   double *z) {
    const lapack_int rows = (lapack_int)shape.rows;
    if (z != NULL && rows == 2) {
        for (size_t k = 0; k < (size_t)n; k++) {
            w[k] = f[2 * k];
            f[k] = f[2 * k + 1];
        }
        return LAPACKE_dstevd(LAPACK_COL_MAJOR, 'V', n, w, f, z, n);
    }
    if (z != NULL) {
        return LAPACKE_dsbevd(LAPACK_COL_MAJOR, 'V', 'L', n, rows - 1, f, rows, w, z, n);
    }
    if (shape.banded) {
        return g == NULL
                   ? LAPACKE_dsbev(LAPACK_COL_MAJOR, 'N', 'L', n, rows - 1, f, rows, w, NULL, 1)
                   : LAPACKE_dsbgv(LAPACK_COL_MAJOR, 'N', 'L', n, rows - 1, rows - 1, f, rows, g,
                                   rows, w, NULL, 1);
    }
    return g == NULL ? LAPACKE_dsyevd(LAPACK_COL_MAJOR, shape.task, 'L', n, f, n, w)
                     : LAPACKE_dsygvd(LAPACK_COL_MAJOR, 1, shape.task, 'L', n, f, n, g, n, w);
}

static lapack_int call_complex_driver(layout shape, lapack_int n, void *f, void *g, double *w) {
    const lapack_int rows = (lapack_int)shape.rows;
    if (shape.banded) {
        return g == NULL
                   ? LAPACKE_zhbev(LAPACK_COL_MAJOR, 'N', 'L', n, rows - 1, f, rows, w, NULL, 1)
                   : LAPACKE_zhbgv(LAPACK_COL_MAJOR, 'N', 'L', n, rows - 1, rows - 1, f, rows, g,
                                   rows, w, NULL, 1);
    }
    return g == NULL ? LAPACKE_zheevd(LAPACK_COL_MAJOR, shape.task, 'L', n, f, n, w)
                     : LAPACKE_zhegvd(LAPACK_COL_MAJOR, 1, shape.task, 'L', n, f, n, g, n, w);
}

/* With room for its own rounding, and that of the entries. `work` has n entries. */
static double band_residual(int n, int rows, const double *band, const spectrum *solved,
                            double *work) {
    double largest = 0;
    for (int j = 0; j < n; j++) {
        const double *vector = solved->vectors + (size_t)j * (size_t)n;
        for (int64_t i = 0; i < n; i++) {
            work[i] = (band[i * rows] - solved->eigenvalues[j]) * vector[i];
        }
        for (int lag = 1; lag < rows; lag++) {
            for (int64_t i = 0; i + lag < n; i++) {
                work[i + lag] += band[i * rows + lag] * vector[i];
                work[i] += band[i * rows + lag] * vector[i + lag];
            }
        }
        largest = fmax(largest, cblas_ddot(n, work, 1, work, 1));
    }
    return sqrt(largest) +
           2 * rows * DBL_EPSILON * fmax(-solved->eigenvalues[0], solved->eigenvalues[n - 1]);
}

/* g is null without a preconditioner. */
static nb_status solve(const nb_job *job, layout shape, double *f, double *g, spectrum *solved,
                       nb_error *error) {
    solved->unit_of_g = 1;
    NB_TRY(build(job, shape, NB_MATRIX_F, f, &solved->unit, error));
    if (g != NULL) {
        NB_TRY(build(job, shape, NB_MATRIX_G, g, &solved->unit_of_g, error));
    }
    const lapack_int info =
        shape.halves == 1
            ? call_real_driver(shape, (lapack_int)job->n, f, g, solved->eigenvalues,
                               shape.banded ? solved->vectors : NULL)
            : call_complex_driver(shape, (lapack_int)job->n, f, g, solved->eigenvalues);
    if (info > job->n) {
        return NB_FAIL(
            error, NB_NOT_APPLICABLE,
            "the preconditioner is singular or indefinite in double precision at this n");
    }
    if (info != 0) {
        return NB_FAIL(error, NB_FAILED, "the driver failed with info = %d", info);
    }
    if (shape.banded && shape.task == 'V') {
        double *work = f + shape.rows * job->n;
        memset(f, 0, (size_t)(work - f) * sizeof *f);
        NB_TRY(build(job, shape, NB_MATRIX_F, f, &solved->unit, error));
        solved->residual = band_residual((int)job->n, (int)shape.rows, f, solved, work);
    }
    solved->unit /= solved->unit_of_g;
    NB_TRY(job->host->matrix_error(job->problem, job->n, &solved->of_entries, error));
    /* A pencil's error depends on the condition of T_n(g), which the driver does not report. */
    const double norm = fmax(fabs(solved->eigenvalues[0]), fabs(solved->eigenvalues[job->n - 1]));
    solved->bound =
        g == NULL ? solved->of_entries + relative_bound(job->n) * norm * solved->unit : NAN;
    return NB_OK;
}

static void release(void *planned) {
    free(((spectrum *)planned)->vectors);
    free(planned);
}

static nb_status make_spectrum(const nb_job *job, char task, void **planned, nb_error *error) {
    NB_TRY(job->host->reserve_blas(error));
    const layout shape = layout_of(job, task);
    const size_t n = (size_t)job->n;
    spectrum *made = calloc(1, sizeof *made + n * sizeof(double));
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    const size_t area = (size_t)shape.rows * n * shape.halves;
    const bool is_pencil = job->problem->has_preconditioner;
    double *f = calloc(area + (is_pencil ? area : n), sizeof *f);
    if (task == 'V') {
        made->vectors = shape.banded ? malloc(n * n * sizeof(double)) : f;
    }
    const nb_status status = f != NULL && (task == 'N' || made->vectors != NULL)
                                 ? solve(job, shape, f, is_pencil ? f + area : NULL, made, error)
                                 : NB_OUT_OF_MEMORY(error);
    if (f != made->vectors) {
        free(f);
    }
    if (status != NB_OK) {
        release(made);
        return status;
    }
    *planned = made;
    return NB_OK;
}

static nb_status cost_with_vectors(const nb_job *job, double *seconds, nb_error *error) {
    if (nb_is_toeplitz(job->problem)) {
        return NB_FAIL(error, NB_NOT_APPLICABLE,
                       "its vectors would not keep the matrix's symmetry");
    }
    /* The workspace is twice the matrix, as if it were of twice the order. */
    nb_job larger = *job;
    larger.n *= 2;
    const layout own = layout_of(job, 'V');
    NB_TRY(cost_of(&larger, (layout){false, larger.n, own.halves, 'V'}, seconds, error));
    /* Divide and conquer has much work of order n^2. */
    *seconds *= (1 + 300 / (double)(job->n * (int64_t)(own.halves * own.halves))) /
                (own.banded && own.rows <= 2 ? 16 : 4);
    return NB_OK;
}

/* One solve serves both, if so many vectors are wanted that they will come from here. */
static bool plans_vectors(const nb_job *job) {
    double seconds = 0;
    nb_error ignored;
    return job->wants_vectors && 2 * job->wanted > job->n &&
           cost_with_vectors(job, &seconds, &ignored) == NB_OK && seconds < WAIT_UNANNOUNCED;
}

static nb_status cost(const nb_job *job, double *seconds, nb_error *error) {
    return plans_vectors(job) ? cost_with_vectors(job, seconds, error)
                              : cost_of(job, layout_of(job, 'N'), seconds, error);
}

static nb_status vectors_cost(const nb_job *job, double *seconds, nb_error *error) {
    *seconds = 0;
    return plans_vectors(job) ? NB_OK : cost_with_vectors(job, seconds, error);
}

static nb_status plan(const nb_job *job, void **planned, nb_error *error) {
    return make_spectrum(job, plans_vectors(job) ? 'V' : 'N', planned, error);
}

static nb_status evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error) {
    (void)error;
    const spectrum *solved = job->planned;
    for (int64_t i = 0; i < count; i++) {
        eigenvalues[i] = solved->eigenvalues[first - 1 + i] * solved->unit;
    }
    return NB_OK;
}

static nb_real estimate(const nb_job *job, int64_t j, nb_real lambda) {
    (void)j;
    (void)lambda;
    return ((const spectrum *)job->planned)->bound;
}

/* In a pencil, the residual grows with the square of a vector's length. */
static void pick_vectors(const nb_job *job, const spectrum *solved, nb_vector_set *set) {
    const double *all = solved->vectors;
    const int64_t n = job->n;
    const int64_t length = n * (int64_t)layout_of(job, 'V').halves;
    const double *values = solved->eigenvalues;
    const double scale = (double)(1 / sqrtq(solved->unit_of_g));
    double longest = 0;
    for (int64_t j = 0; j < n; j++) {
        longest = fmax(longest, cblas_dnrm2((int)length, all + j * length, 1));
    }
    const double norm = fmax(fabs(values[0]), fabs(values[n - 1]));
    const double modelled = ROUNDING_OF_LAPACK * sqrt((double)n) * norm * longest * longest;
    const double off = (solved->residual > 0 ? solved->residual : modelled) +
                       (double)((solved->of_entries + set->uncertainty) / solved->unit);
    set->residual = off * solved->unit;
    for (int64_t column = 0; column < set->count; column++) {
        const int64_t j = set->indices[column] - 1;
        const double gap = fmin(j > 0 ? values[j] - values[j - 1] : INFINITY,
                                j + 1 < n ? values[j + 1] - values[j] : INFINITY);
        set->error = fmax(set->error, off < gap ? ROUNDING_OF_LAPACK + off / gap : 1);
        cblas_daxpy((int)length, scale, all + j * length, 1, set->vectors + column * length, 1);
    }
}

static nb_status find_vectors(const nb_job *job, nb_vector_set *set, nb_error *error) {
    if (((const spectrum *)job->planned)->vectors != NULL) {
        pick_vectors(job, job->planned, set);
        return NB_OK;
    }
    void *made = NULL;
    NB_TRY(make_spectrum(job, 'V', &made, error));
    pick_vectors(job, made, set);
    release(made);
    return NB_OK;
}

static const void *extension(const char *name) {
    static const nb_vectors vectors = {sizeof vectors, vectors_cost, find_vectors};
    return strcmp(name, NB_VECTORS) == 0 ? &vectors : NULL;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_method method = {
        .plugin =
            NB_EXTENDED_METHOD(extension, "LAPACK", NASBENCH_VERSION,
                               "the banded or dense driver in double precision: the baseline"),
        .flags = NB_METHOD_SOLVES_IN_PLAN | NB_METHOD_EVEN_ERROR | NB_ALL_KINDS | NB_IRREGULAR,
        .cost = cost,
        .plan = plan,
        .release_planned = release,
        .evaluate = evaluate,
        .offer = offer,
        .estimate = estimate,
    };
    return &method.plugin;
}
