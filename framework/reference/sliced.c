#include "reference/sliced.h"

#include "base/array.h"
#include "base/parallel.h"
#include "base/simd.h"

#include <nasbench/double_double.h>

#include <cblas.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    BLOCK = 256, /* columns of V at a time */
    VECTOR_SLICES = NB_SLICES - 1
};

static size_t area(const nb_sliced *matrix) {
    return (size_t)matrix->size * (size_t)matrix->size;
}

bool nb_sliced_init(nb_sliced *matrix, int size) {
    /* A sum of `size` products of two slices, and up to three such sums, must fit in 53 bits. */
    *matrix = (nb_sliced){.size = size, .bits = (51 - (int)ceil(log2(size))) / 2};
    matrix->slices = malloc(NB_SLICES * area(matrix) * sizeof(double));
    return matrix->slices != NULL;
}

/* Adding and removing 1.5 2^52 units rounds to a multiple of the unit. */
static double round_to(double value, double unit) {
    return (value + 0x1.8p52 * unit) - 0x1.8p52 * unit;
}

void nb_slice(const nb_sliced *matrix, nb_real value, double parts[NB_SLICES]) {
    for (int s = 0; s < NB_SLICES - 1; s++) {
        parts[s] = round_to((double)value, ldexp(1, -(s + 1) * matrix->bits));
        value -= parts[s];
    }
    /* Subnormal numbers would only slow the products. */
    parts[NB_SLICES - 1] = round_to((double)value, 0x1p-160);
}

void nb_sliced_set(nb_sliced *matrix, int row, int column, const double parts[NB_SLICES]) {
    for (size_t s = 0; s < NB_SLICES; s++) {
        matrix->slices[s * area(matrix) + (size_t)column * (size_t)matrix->size + (size_t)row] =
            parts[s];
    }
}

void nb_sliced_round(const nb_sliced *matrix, double *rounded) {
    for (size_t i = 0; i < area(matrix); i++) {
        rounded[i] = 0;
        for (size_t s = NB_SLICES; s-- > 0;) {
            rounded[i] += matrix->slices[s * area(matrix) + i];
        }
    }
}

/* Part of V in slices, and room for the products. */
typedef struct block {
    int columns;
    size_t area;
    double *slices, *rest, *product;
    nb_dd *sums[2];
} block;

static double unit_of(const double *vector, int size) {
    int exponent = 0;
    frexp(vector[cblas_idamax(size, vector, 1)], &exponent);
    return ldexp(1, exponent);
}

/* Also rounds the vector to the sum of its slices, if parts is null. */
static void slice_vector(const nb_sliced *a, double *vector, double *parts, size_t stride) {
    double units[VECTOR_SLICES];
    for (int s = 0; s < VECTOR_SLICES; s++) {
        units[s] = ldexp(unit_of(vector, a->size), -(s + 1) * a->bits);
    }
    for (size_t i = 0; i < (size_t)a->size; i++) {
        double rest = vector[i];
        for (size_t s = 0; s < VECTOR_SLICES; s++) {
            const double part = round_to(rest, units[s]);
            rest -= part;
            if (parts != NULL) {
                parts[s * stride + i] = part;
            }
        }
        if (parts == NULL) {
            vector[i] -= rest;
        }
    }
}

/* Products of equal weight are summed exactly; the smallest are lumped together and rounded. */
static void multiply(const nb_sliced *matrix, const block *part, nb_dd *sum) {
    const int n = matrix->size;
    for (size_t i = 0; i < part->area; i++) {
        sum[i] = (nb_dd){0, 0};
        part->rest[i] = 0;
    }
    for (int weight = NB_SLICES - 1; weight >= 0; weight--) {
        const bool lumped = weight == NB_SLICES - 1;
        const int first = lumped ? 1 : 0;
        for (int s = first; s <= weight; s++) {
            const double *right = part->slices + (size_t)(weight - s) * part->area;
            if (lumped) {
                cblas_daxpy((int)part->area, 1, right, 1, part->rest, 1);
            }
            cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, part->columns, n, 1,
                        matrix->slices + (size_t)s * area(matrix), n, lumped ? part->rest : right,
                        n, s == first ? 0 : 1, part->product, n);
        }
        for (size_t i = 0; i < part->area; i++) {
            sum[i] = nb_dd_add(sum[i], (nb_dd){part->product[i], 0});
        }
    }
}

static bool project_block(const nb_sliced *a, const nb_sliced *b, double *vectors,
                          const double *lambda, int first, double *w) {
    const size_t n = (size_t)a->size;
    block part = {.columns = (int)nb_min(BLOCK, a->size - first)};
    part.area = n * (size_t)part.columns;
    if (part.area == 0) {
        return true;
    }
    part.slices = calloc((VECTOR_SLICES + 2) * part.area, sizeof(double));
    part.sums[0] = calloc(2 * part.area, sizeof(nb_dd));
    const bool had_memory = part.slices != NULL && part.sums[0] != NULL;
    if (had_memory) {
        double *own = vectors + (size_t)first * n;
        part.rest = part.slices + VECTOR_SLICES * part.area;
        part.product = part.rest + part.area;
        part.sums[1] = part.sums[0] + part.area;
        for (size_t start = 0; start < part.area; start += n) {
            slice_vector(a, own + start, part.slices + start, part.area);
        }
        multiply(a, &part, part.sums[0]);
        if (b != NULL) {
            multiply(b, &part, part.sums[1]);
        }
        for (size_t i = 0; i < part.area; i++) {
            const nb_dd weighted = b != NULL ? part.sums[1][i] : (nb_dd){own[i], 0};
            const nb_dd shift = {lambda[(size_t)first + i / n], 0};
            part.product[i] = nb_dd_minus_product(part.sums[0][i], shift, weighted).hi;
        }
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, a->size, part.columns, a->size, 1,
                    vectors, a->size, part.product, a->size, 0, w + (size_t)first * n, a->size);
    }
    free(part.slices);
    free(part.sums[0]);
    return had_memory;
}

typedef struct projection {
    const nb_sliced *a, *b;
    double *vectors;
    const double *lambda;
    double *w;
    atomic_bool had_memory;
} projection;

static void project_numbered_block(void *context, int64_t number) {
    projection *p = context;
    if (!project_block(p->a, p->b, p->vectors, p->lambda, (int)number * BLOCK, p->w)) {
        p->had_memory = false;
    }
}

bool nb_projected_residual(const nb_sliced *a, const nb_sliced *b, double *vectors,
                           const double *lambda, double *w) {
    for (size_t start = 0; start < area(a); start += (size_t)a->size) {
        slice_vector(a, vectors + start, NULL, 0);
    }
    projection p = {a, b, vectors, lambda, NULL, true};
    p.w = w;
    nb_parallel_for(a->threads, (a->size + BLOCK - 1) / BLOCK, project_numbered_block, &p);
    return p.had_memory;
}
