/* With LAPACK's pairs (V, L), the eigenvalues are those of L + W, W = V^T (A V - B V L), to second
 * order in the rounding. W is tiny, so perturbation theory separates the clusters of L, and each
 * cluster is a smaller problem of a smaller norm, which is solved in the same way. */
#include "reference/refine.h"

#include "base/array.h"
#include "base/parallel.h"
#include "common/accuracy.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The least gaps between clusters, over the coupling. */
#define GAP_FOR_VALUES 1e2  /* closer values need more than two orders */
#define GAP_FOR_VECTORS 1e8 /* a vector has one order, and is off by the inverse square of this */

enum {
    COLUMNS_AT_ONCE = 512
};

typedef struct pairs {
    const nb_dense_pencil *pencil;
    nb_aim aim;
    int size;
    double *lambda, *vectors, *w;
    double *work;    /* the residuals; then the true vectors, in the basis V */
    double coupling; /* the longest column of W */
    int *slices;
    nb_refined *found;
} pairs;

static double *column_of(const pairs *p, double *matrix, int column) {
    return matrix + (size_t)column * (size_t)p->size;
}

static void round_matrix(const nb_dd *matrix, int size, double *rounded) {
    for (size_t i = 0; i < (size_t)size * (size_t)size; i++) {
        rounded[i] = matrix[i].hi;
    }
}

static bool is_tridiagonal(const nb_dd *matrix, size_t size) {
    for (size_t k = 0; k < size; k++) {
        for (size_t i = k + 2; i < size; i++) {
            if (matrix[k * size + i].hi != 0) {
                return false;
            }
        }
    }
    return true;
}

static lapack_int call_lapack(const pairs *p, char task) {
    const int n = p->size;
    const nb_dd *a = p->pencil->a;
    if (p->pencil->b == NULL && is_tridiagonal(a, (size_t)n)) {
        for (size_t k = 0; k < (size_t)n; k++) {
            p->lambda[k] = a[k * (size_t)(n + 1)].hi;
            p->w[k] = k + 1 < (size_t)n ? a[k * (size_t)(n + 1) + 1].hi : 0;
        }
        return LAPACKE_dstevd(LAPACK_COL_MAJOR, task, n, p->lambda, p->w, p->vectors, n);
    }
    round_matrix(a, n, p->vectors);
    if (p->pencil->b == NULL) {
        return LAPACKE_dsyevd(LAPACK_COL_MAJOR, task, 'L', n, p->vectors, n, p->lambda);
    }
    round_matrix(p->pencil->b, n, p->w);
    return LAPACKE_dsygvd(LAPACK_COL_MAJOR, 1, task, 'L', n, p->vectors, n, p->w, n, p->lambda);
}

static nb_status solve_in_double(const pairs *p, char task, nb_error *error) {
    const lapack_int info = call_lapack(p, task);
    if (p->pencil->b != NULL && info > p->size) {
        return NB_FAIL(
            error, NB_NOT_APPLICABLE,
            "the preconditioner is singular or indefinite in double precision at this n");
    }
    if (info == LAPACK_WORK_MEMORY_ERROR) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; task == 'V' && i < (size_t)p->size * (size_t)p->size; i++) {
        p->vectors[i] = nb_without_dust(p->vectors[i]);
    }
    return info == 0 ? NB_OK : NB_FAIL(error, NB_FAILED, "LAPACK failed with info = %d", info);
}

typedef struct basis_product {
    const pairs *p;
    CBLAS_TRANSPOSE transpose;
    double *to;
} basis_product;

static void multiply_columns(void *context, int64_t number) {
    const basis_product *b = context;
    const pairs *p = b->p;
    const int first = (int)number * COLUMNS_AT_ONCE;
    cblas_dgemm(CblasColMajor, b->transpose, CblasNoTrans, p->size,
                (int)nb_min(COLUMNS_AT_ONCE, p->size - first), p->size, 1, p->vectors, p->size,
                column_of(p, p->work, first), p->size, 0, column_of(p, b->to, first), p->size);
}

/* V or its transpose, times the work. */
static void multiply_by_basis(const pairs *p, CBLAS_TRANSPOSE transpose, double *to) {
    basis_product b = {p, transpose, NULL};
    b.to = to;
    nb_parallel_for(p->pencil->threads, (p->size + COLUMNS_AT_ONCE - 1) / COLUMNS_AT_ONCE,
                    multiply_columns, &b);
}

static double longest_column(const pairs *p, double *matrix) {
    double squared = 0;
    for (int k = 0; k < p->size; k++) {
        const double *column = column_of(p, matrix, k);
        squared = fmax(squared, cblas_ddot(p->size, column, 1, column, 1));
    }
    return sqrt(squared);
}

/* For the eigenvalues from first to last, however far the coupling moves them. */
static double tolerance_of(const pairs *p, int first, int last) {
    const double least = fmax(p->lambda[first], -p->lambda[last]) - p->coupling;
    return p->aim.absolute + p->aim.relative * fmax(0, least);
}

/* The rounding of B, seen through the longest vector, is how far V^T B V is from the identity. */
static nb_conditioning conditioning_of(const pairs *p) {
    const double longest = longest_column(p, p->vectors);
    double norm = 0;
    for (size_t start = 0; start < (size_t)p->size * (size_t)p->size; start += (size_t)p->size) {
        norm = fmax(norm, cblas_dasum(p->size, &p->pencil->b[start].hi, 2));
    }
    return (nb_conditioning){.magnification = longest * longest,
                             .skew = ROUNDING_OF_LAPACK * norm * longest * longest};
}

/* The smaller the eigenvalues of a group, the more digits its residuals need. */
static void choose_slices(const pairs *p) {
    for (int first = 0, *slices = p->slices; first < p->size;
         first += NB_SLICED_COLUMNS, slices++) {
        const int last = (int)nb_min(first + NB_SLICED_COLUMNS, p->size) - 1;
        const double of_b = p->pencil->b != NULL ? fmax(-p->lambda[first], p->lambda[last]) : 0;
        const double allowed =
            tolerance_of(p, first, last) / (p->found->conditioning.magnification * (1 + of_b));
        *slices = 1;
        while (*slices < NB_MOST_SLICES && nb_slicing_error(p->size, *slices) > allowed) {
            ++*slices;
        }
    }
}

/* V (3 - V^T B V) / 2 is orthonormal to second order. Within a cluster, nothing else makes it so.
 */
static bool straighten(const pairs *p) {
    const nb_dense_pencil b_alone = {p->size, p->pencil->threads, p->pencil->b, NULL};
    const size_t n = (size_t)p->size;
    memset(p->w, 0, n * sizeof *p->w);
    if (!nb_sliced_residual(&b_alone, p->vectors, p->w, p->slices, p->work)) {
        return false;
    }
    multiply_by_basis(p, CblasTrans, p->w);
    for (size_t i = 0; i < n * n; i++) {
        p->work[i] = (i % (n + 1) == 0 ? 1.5 : 0) - p->w[i] / 2;
    }
    multiply_by_basis(p, CblasNoTrans, p->w);
    memcpy(p->vectors, p->w, n * n * sizeof *p->w);
    return true;
}

/* What the cluster's vectors take from each other vector i: W_ik / (L_k - L_i). */
static void find_mixing(const pairs *p, int first, int count, double *mixing) {
    for (int k = first; k < first + count; k++, mixing += p->size) {
        const double *w = column_of(p, p->w, k);
        for (int i = 0; i < p->size; i++) {
            mixing[i] = w[i] / (p->lambda[k] - p->lambda[i]);
        }
        memset(mixing + first, 0, (size_t)count * sizeof *mixing);
        mixing[k] = 1;
    }
}

/* `block` is W within the cluster, plus W times the mixing. Its vectors take its place. */
static nb_status solve_block(const pairs *p, int first, int count, double *block, nb_error *error) {
    const double *lambda = p->lambda + first;
    const double tolerance = tolerance_of(p, first, first + count - 1);
    const double centre = lambda[count / 2];
    const size_t n = (size_t)count;
    const double spread =
        lambda[count - 1] - lambda[0] + fabs(block[cblas_idamax(count * count, block, 1)]);
    const double unit = ldexp(2, ilogb(fmax(spread, tolerance)));
    const nb_dense_pencil small = {count, p->pencil->threads, malloc(n * n * sizeof(nb_dd)), NULL};
    if (small.a == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (size_t k = 0; k < n; k++) {
        for (size_t i = 0; i < n; i++) {
            small.a[k * n + i] =
                (nb_dd){nb_without_dust((block[k * n + i] + block[i * n + k]) / (2 * unit)), 0};
        }
        small.a[k * n + k] =
            nb_dd_add(small.a[k * n + k], nb_two_sum(lambda[k] / unit, -centre / unit));
    }
    nb_refined found = {.values = p->found->values + first,
                        .vectors = p->found->vectors != NULL ? block : NULL};
    const nb_status status = nb_refine(&small, (nb_aim){tolerance / unit, 0}, &found, error);
    for (int k = 0; status == NB_OK && k < count; k++) {
        found.values[k] = centre + unit * found.values[k];
    }
    free(small.a);
    return status;
}

static nb_status solve_cluster(const pairs *p, int first, int count, nb_error *error) {
    double *mixing = column_of(p, p->work, first);
    find_mixing(p, first, count, mixing);
    if (count == 1) {
        p->found->values[first] =
            (nb_real)p->lambda[first] + cblas_ddot(p->size, p->w + first, p->size, mixing, 1);
        return NB_OK;
    }
    double *block = malloc((size_t)count * (size_t)count * sizeof *block);
    if (block == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, count, count, p->size, 1, p->w + first,
                p->size, mixing, p->size, 0, block, count);
    const nb_status status = solve_block(p, first, count, block, error);
    if (status == NB_OK && p->found->vectors != NULL) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, p->size, count, count, 1, mixing,
                    p->size, block, count, 0, p->found->vectors, p->size);
        memcpy(mixing, p->found->vectors, (size_t)count * (size_t)p->size * sizeof *mixing);
    }
    free(block);
    return status;
}

/* The third-order term of a value is coupling^3 / gap^2. */
static bool joins_previous(const pairs *p, int k) {
    const double least = p->found->vectors != NULL ? GAP_FOR_VECTORS : GAP_FOR_VALUES;
    return p->lambda[k] - p->lambda[k - 1] <=
           p->coupling * fmax(least, sqrt(p->coupling / tolerance_of(p, k - 1, k)));
}

static nb_status correct(pairs *p, nb_error *error) {
    nb_conditioning *conditioning = &p->found->conditioning;
    /* Until it is known, the coupling is what LAPACK may miss by. */
    p->coupling = (ROUNDING_OF_LAPACK * p->size + conditioning->skew) *
                  fmax(-p->lambda[0], p->lambda[p->size - 1]);
    choose_slices(p);
    if ((p->found->vectors != NULL && conditioning->skew > ORTHONORMAL_TO / 10 && !straighten(p)) ||
        !nb_sliced_residual(p->pencil, p->vectors, p->lambda, p->slices, p->work)) {
        return NB_OUT_OF_MEMORY(error);
    }
    multiply_by_basis(p, CblasTrans, p->w);
    p->coupling = longest_column(p, p->w);
    conditioning->error = p->coupling * conditioning->skew;
    for (int first = 0, count = 0; first < p->size; first += count) {
        count = 1;
        while (first + count < p->size && joins_previous(p, first + count)) {
            count++;
        }
        p->found->largest_cluster = (int)nb_max(p->found->largest_cluster, count);
        NB_TRY(solve_cluster(p, first, count, error));
    }
    if (p->found->vectors != NULL) {
        multiply_by_basis(p, CblasNoTrans, p->found->vectors);
    }
    return NB_OK;
}

static nb_status refine(pairs *p, nb_error *error) {
    const bool double_is_enough = p->aim.absolute > ROUNDING_OF_LAPACK * p->size;
    const size_t bytes = (size_t)p->size * (size_t)p->size * sizeof(double);
    nb_refined *found = p->found;
    if (found->is_started) {
        for (int k = 0; k < p->size; k++) {
            p->lambda[k] = (double)found->values[k];
        }
        memcpy(p->vectors, found->vectors, bytes);
        return correct(p, error);
    }
    const bool has_vectors = !double_is_enough || found->vectors != NULL;
    NB_TRY(solve_in_double(p, has_vectors ? 'V' : 'N', error));
    found->conditioning = has_vectors && p->pencil->b != NULL
                              ? conditioning_of(p)
                              : (nb_conditioning){.magnification = 1};
    if (!double_is_enough) {
        return correct(p, error);
    }
    for (int k = 0; k < p->size; k++) {
        found->values[k] = p->lambda[k];
    }
    if (found->vectors != NULL) {
        memcpy(found->vectors, p->vectors, bytes);
        found->is_started = true;
    }
    return NB_OK;
}

nb_status nb_refine(const nb_dense_pencil *pencil, nb_aim aim, nb_refined *found, nb_error *error) {
    const size_t n = (size_t)pencil->size;
    double *room = malloc((3 * n + 1) * n * sizeof *room);
    int *slices = calloc(n / NB_SLICED_COLUMNS + 1, sizeof *slices);
    const nb_status status =
        room != NULL && slices != NULL
            ? refine(&(pairs){pencil, aim, pencil->size, room + 3 * n * n, room, room + n * n,
                              room + 2 * n * n, 0, slices, found},
                     error)
            : NB_OUT_OF_MEMORY(error);
    free(room);
    free(slices);
    return status;
}
