/* The joins are those of doubling.c. An elimination that subtracts up to t terms from an entry is
 * exact for a matrix that is off by at most
 *
 *     (OF_TERM + t OF_SUM) (|M| + the sum of |w|^2 / |pivot|),
 *
 * where |M| is the Frobenius norm, and w a pivot's column. The copies of a join share only their
 * end nodes, so together they are off by at most twice that. */
#include "reference/quick_count.h"

#include "base/array.h"
#include "base/simd.h"

#include <stdlib.h>
#include <string.h>

/* With u = 2^-53, a real sum is off by 5 u^2 of its operands, a product by 17 u^2, and a reciprocal
 * by less. These allow for complex entries, with a margin. */
#define OF_SUM 0x1p-102
#define OF_TERM 0x1p-98
#define LEAST_PIVOT 0x1p-200 /* keeps reciprocals and the determinant in range */

enum {
    LANES = 8
};

/* The lower triangle of a Hermitian matrix, by columns, and what has been eliminated to leave it.
 * Whole lanes are updated, so what lies above the diagonal is junk. */
typedef struct triangle {
    int order, stride; /* a multiple of the lanes */
    double *parts[2];  /* real and imaginary; a column has its high halves, then its low ones */
    int64_t negatives;
    double mantissa, exponent;
} triangle;

typedef struct counter {
    const nb_host_chain *chain;
    triangle model, unit, stretch, joint;
    triangle multipliers; /* its first column is w / pivot */
    double error;
} counter;

NB_INLINE double *column_of(const triangle *l, int part, int column) {
    return l->parts[part] + (ptrdiff_t)column * 2 * l->stride;
}

NB_INLINE nb_dd get(const triangle *l, int part, ptrdiff_t row, int column) {
    const double *at = column_of(l, part, column) + row;
    return (nb_dd){at[0], at[l->stride]};
}

NB_INLINE void put(const triangle *l, int part, ptrdiff_t row, int column, nb_dd value) {
    double *at = column_of(l, part, column) + row;
    at[0] = value.hi;
    at[l->stride] = value.lo;
}

NB_INLINE nb_dd signed_by(double sign, nb_dd x) {
    return (nb_dd){sign * x.hi, sign * x.lo};
}

/* Subtracts w conj(w_column) / pivot from the lanes that start at `row`. */
NB_INLINE void update(const counter *c, const triangle *l, int parts, int k, int column,
                      ptrdiff_t row) {
    const nb_dd re = get(&c->multipliers, 0, column, 0);
    const nb_dd im = parts == 2 ? get(&c->multipliers, 1, column, 0) : (nb_dd){0, 0};
    for (int part = 0; part < parts; part++) {
#pragma omp simd
        for (ptrdiff_t i = 0; i < LANES; i++) {
            const nb_dd left =
                nb_dd_minus_product(get(l, part, row + i, column), re, get(l, part, row + i, k));
            put(l, part, row + i, column,
                parts == 1 ? left
                           : nb_dd_minus_product(left, signed_by(1 - 2 * part, im),
                                                 get(l, 1 - part, row + i, k)));
        }
    }
}

/* Of a column, from its real diagonal entry down. */
NB_INLINE double squares_of(const triangle *l, int parts, int column) {
    double sum = 0;
    for (int part = 0; part < parts; part++) {
        const double *hi = column_of(l, part, column);
        for (int row = column + part; row < l->order; row++) {
            sum += hi[row] * hi[row];
        }
    }
    return sum;
}

NB_INLINE bool is_zero(const triangle *l, int parts, int row, int column) {
    return get(l, 0, row, column).hi == 0 && (parts == 1 || get(l, 1, row, column).hi == 0);
}

/* Of both triangles. */
NB_INLINE double norm_of(const triangle *l, int parts) {
    double sum = 0;
    for (int column = 0; column < l->order; column++) {
        sum += squares_of(l, parts, column);
    }
    return sqrt(2 * sum);
}

/* Column k ends at row `end`, and `inverse` is -1 / pivot. Lanes go outside, as the loop over
 * columns is the longer. */
NB_INLINE void update_all(const counter *c, const triangle *l, int parts, int k, int end,
                          nb_dd inverse) {
    const int first = (k + 1) / LANES * LANES;
    for (int part = 0; part < parts; part++) {
        for (ptrdiff_t row = first; row <= end; row += LANES) {
#pragma omp simd
            for (ptrdiff_t i = 0; i < LANES; i++) {
                put(&c->multipliers, part, row + i, 0,
                    nb_dd_minus_product((nb_dd){0, 0}, inverse, get(l, part, row + i, k)));
            }
        }
    }
    for (int row = first; row <= end; row += LANES) {
        const int last = row + LANES <= end ? row + LANES - 1 : end;
        for (int column = k + 1; column <= last; column++) {
            if (!is_zero(l, parts, column, k)) {
                update(c, l, parts, k, column, row);
            }
        }
    }
}

/* `norm` bounds those of the matrices that were added up to this one. Returns the error. */
NB_INLINE double eliminate(const counter *c, triangle *l, int parts, int pivots, double norm) {
    int most_terms = 0;
    for (int k = 0; k < pivots; k++) {
        const nb_dd pivot = get(l, 0, k, k);
        int end = l->order - 1;
        while (end > k && is_zero(l, parts, end, k)) {
            end--;
        }
        const nb_dd inverse = nb_dd_divide((nb_dd){-1, 0}, pivot);
        update_all(c, l, parts, k, end, inverse);
        const double squares = squares_of(l, parts, k);
        norm += fabs(pivot.hi) > LEAST_PIVOT ? squares * fabs(inverse.hi) : INFINITY;
        most_terms = end - k > most_terms ? end - k : most_terms;
        l->negatives += pivot.hi < 0;
        l->mantissa *= fabs(pivot.hi);
        if (k % 2 == 1 || k + 1 == pivots) {
            int exponent = 0;
            l->mantissa = frexp(l->mantissa, &exponent);
            l->exponent += exponent;
        }
    }
    /* Two more sums have put the matrix together. */
    return (OF_TERM + (double)(nb_min(most_terms, pivots) + 2) * OF_SUM) * norm;
}

/* Lengthens the stretch by y. The joint has the middle node first, then the left and the right. */
NB_INLINE void join(counter *c, int parts, const triangle *y, double norm_of_node) {
    const int w = c->chain->visible.width;
    const int head = c->chain->visible.head;
    triangle *x = &c->stretch;
    triangle *joint = &c->joint;
    for (int part = 0; part < parts; part++) {
        for (int k = 0; k < w; k++) {
            for (int i = 0; i < w; i++) {
                put(joint, part, w + i, k, signed_by(1 - 2 * part, get(x, part, w + k, i)));
            }
#pragma omp simd
            for (ptrdiff_t i = 0; i < w; i++) {
                put(joint, part, i, k,
                    nb_dd_add(nb_dd_add(get(x, part, w + i, w + k), get(y, part, i, k)),
                              get(&c->model, part, head + i, head + k)));
                put(joint, part, 2L * w + i, k, get(y, part, w + i, k));
                put(joint, part, w + i, w + k, get(x, part, i, k));
                put(joint, part, 2L * w + i, w + k, (nb_dd){0, 0});
                put(joint, part, 2L * w + i, 2 * w + k, get(y, part, w + i, w + k));
            }
        }
    }
    joint->negatives = x->negatives + y->negatives;
    joint->mantissa = x->mantissa * y->mantissa;
    joint->exponent = x->exponent + y->exponent;
    const double own = norm_of(x, parts);
    c->error +=
        2 * eliminate(c, joint, parts, w, own + (y == x ? own : norm_of_node) + norm_of_node);
    for (int part = 0; part < parts; part++) {
        for (int k = 0; k < 2 * w; k++) {
#pragma omp simd
            for (ptrdiff_t i = k; i < 2L * w; i++) {
                put(x, part, i, k, get(joint, part, w + i, w + k));
            }
        }
    }
    x->negatives = joint->negatives;
    x->mantissa = joint->mantissa;
    x->exponent = joint->exponent;
}

/* Puts all the nodes between the model's two into it. */
NB_INLINE void stretch_model(counter *c, int parts, double norm_of_model) {
    const int w = c->chain->visible.width;
    const int head = c->chain->visible.head;
    const int64_t steps = c->chain->visible.nodes - 1;
    for (int at = 0; at < parts * w * w; at++) {
        const int part = at / (w * w);
        const int i = w + at / w % w;
        const nb_dd entry = get(&c->model, part, head + i, head + at % w);
        put(&c->unit, part, i, at % w, entry);
        put(&c->stretch, part, i, at % w, entry);
        put(&c->model, part, head + i, head + at % w, (nb_dd){0, 0});
    }
    for (int bit = 62 - __builtin_clzll((unsigned long long)steps); bit >= 0; bit--) {
        for (int turn = 0; turn <= (steps >> bit & 1); turn++) {
            join(c, parts, turn == 0 ? &c->stretch : &c->unit, norm_of_model);
        }
    }
    for (int part = 0; part < parts; part++) {
        for (int k = 0; k < 2 * w; k++) {
            for (int i = k; i < 2 * w; i++) {
                put(&c->model, part, head + i, head + k,
                    nb_dd_add(get(&c->model, part, head + i, head + k),
                              get(&c->stretch, part, i, k)));
            }
        }
    }
    c->model.negatives = c->stretch.negatives;
    c->model.mantissa = c->stretch.mantissa;
    c->model.exponent = c->stretch.exponent;
}

NB_INLINE void count_in_parts(counter *c, int parts, bool of_g, nb_dd shift) {
    const ptrdiff_t order = c->model.order;
    const nb_dd *models[2] = {c->chain->narrowed, c->chain->narrowed + 2 * order * order};
    for (int part = 0; part < parts; part++) {
        for (int row = 0; row < order; row++) {
            for (int column = 0; column <= row; column++) {
                const ptrdiff_t at = 2 * (row * order + column) + part;
                const nb_dd g = of_g ? (nb_dd){row == column && part == 0, 0} : models[1][at];
                put(&c->model, part, row, column, nb_dd_minus_product(models[of_g][at], shift, g));
            }
        }
    }
    c->error = OF_TERM * NB_NORM_OF_CHAIN * (1 + fabs(shift.hi));
    const double norm = norm_of(&c->model, parts);
    if (c->chain->visible.nodes > 2) {
        stretch_model(c, parts, norm);
    }
    c->error += eliminate(c, &c->model, parts, c->model.order, norm + norm_of(&c->stretch, parts));
}

NB_INLINE void count(counter *c, bool of_g, nb_dd shift) {
    if (c->chain->is_real) {
        count_in_parts(c, 1, of_g, shift);
    } else {
        count_in_parts(c, 2, of_g, shift);
    }
}

static void count_portable(counter *c, bool of_g, nb_dd shift) {
    count(c, of_g, shift);
}

NB_FOR_AVX2 static void count_avx2(counter *c, bool of_g, nb_dd shift) {
    count(c, of_g, shift);
}

NB_FOR_AVX512 static void count_avx512(counter *c, bool of_g, nb_dd shift) {
    count(c, of_g, shift);
}

double nb_count_quickly(const nb_host_chain *chain, bool of_g, nb_real shift, nb_inertia *inertia) {
    static void (*const kernels[])(counter *, bool, nb_dd) = {count_portable, count_avx2,
                                                              count_avx512};
    const int w = chain->visible.width;
    const int parts = chain->is_real ? 1 : 2;
    counter c = {.chain = chain};
    triangle *const links[] = {&c.model, &c.unit, &c.stretch, &c.joint, &c.multipliers};
    const int orders[] = {chain->visible.order, 2 * w, 2 * w, 3 * w, 1};
    size_t total = 0;
    for (size_t i = 0; i < NB_LENGTH(links); i++) {
        const int rows = links[i] == &c.multipliers ? orders[0] + orders[3] : orders[i];
        *links[i] = (triangle){orders[i], (rows + LANES - 1) / LANES * LANES, .mantissa = 1};
        total += (size_t)(2 * parts * links[i]->order * links[i]->stride);
    }
    /* With room to start on a cache line. */
    double *storage = calloc(total + LANES, sizeof *storage);
    if (storage == NULL) {
        return INFINITY;
    }
    double *next = storage + -(uintptr_t)storage / sizeof *storage % LANES;
    for (size_t i = 0; i < NB_LENGTH(links) * (size_t)parts; i++) {
        triangle *l = links[i / (size_t)parts];
        l->parts[i % (size_t)parts] = next;
        next += (ptrdiff_t)l->order * 2 * l->stride;
    }
    kernels[chain->symbols[0]->session->host.simd](&c, of_g, nb_dd_of(shift));
    free(storage);
    *inertia = (nb_inertia){c.model.negatives, c.model.mantissa, c.model.exponent};
    return c.error;
}
