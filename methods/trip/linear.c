#include "linear.h"

enum {
    MOST_SWEEPS = 400 /* for one eigenvalue; a Jordan block takes a hundred */
};

static nb_real size_of(number z) {
    return fabsq(__real__ z) + fabsq(__imag__ z);
}

number solve_in_place(int order, int columns, number *matrix) {
    number determinant = 1;
    for (int k = 0; k < order; k++) {
        int best = k;
        for (int i = k + 1; i < order; i++) {
            best =
                size_of(matrix[i * columns + k]) > size_of(matrix[best * columns + k]) ? i : best;
        }
        const number pivot = matrix[best * columns + k];
        const number inverse = conjugate(pivot) / squared(pivot);
        determinant *= best == k ? pivot : -pivot;
        for (int c = k; c < columns; c++) {
            const number scaled = matrix[best * columns + c] * inverse;
            matrix[best * columns + c] = matrix[k * columns + c];
            matrix[k * columns + c] = scaled;
        }
        for (int i = 0; i < order; i++) {
            const number factor = i != k ? matrix[i * columns + k] : 0;
            for (int c = k + 1; factor != 0 && c < columns; c++) {
                matrix[i * columns + c] -= factor * matrix[k * columns + c];
            }
        }
    }
    return determinant;
}

static void turn_pairs(nb_real c, number s, number *x, number *y, int count, int stride) {
    for (int i = 0; i < count * stride; i += stride) {
        const number first = c * x[i] + s * y[i];
        y[i] = c * y[i] - conjugate(s) * x[i];
        x[i] = first;
    }
}

/* The similarity on rows i and i + 1 that turns (a, b) into (r, 0). Left of column `from` and below
 * row `to`, both are zero. */
static void rotate(int order, number *t, number *z, int i, number a, number b, int from, int to) {
    const nb_real length = squared(a) + squared(b);
    if (!(squared(b) > 0)) {
        return;
    }
    const nb_real scale = squared(a) > 0 ? 1 / sqrtq(squared(a) * length) : 0;
    const nb_real c = squared(a) * scale;
    const number s = squared(a) > 0 ? a * conjugate(b) * scale : 1;
    turn_pairs(c, s, &t[i * order + from], &t[(i + 1) * order + from], order - from, 1);
    turn_pairs(c, conjugate(s), &t[i], &t[i + 1], to < order ? to + 1 : order, order);
    turn_pairs(c, conjugate(s), &z[i], &z[i + 1], order, order);
}

/* Wilkinson's, and now and then another to break a cycle. */
static number shift_for(int order, const number *t, int last, int sweep) {
    const number corner = t[last * order + last];
    const number coupling = t[last * order + last - 1] * t[(last - 1) * order + last];
    const number half = (t[(last - 1) * order + last - 1] - corner) / 2;
    const number root = csqrtq(half * half + coupling);
    const number larger = squared(half + root) > squared(half - root) ? half + root : half - root;
    if (sweep % 16 == 15) {
        return corner + size_of(t[last * order + last - 1]) * number_of(0.6, 0.4);
    }
    return squared(larger) > 0 ? corner - coupling * conjugate(larger) / squared(larger) : corner;
}

bool find_schur_form(int order, number *t, number *z) {
    nb_real negligible = 0;
    for (int i = 0; i < order * order; i++) {
        z[i] = i % (order + 1) == 0;
        negligible += size_of(t[i]) * NB_EPSILON / (4 * order);
    }
    for (int k = 0; k + 2 < order; k++) {
        for (int i = order - 2; i > k; i--) {
            rotate(order, t, z, i, t[i * order + k], t[(i + 1) * order + k], k, order);
            t[(i + 1) * order + k] = 0;
        }
    }
    for (int last = order - 1, sweep = 0; last > 0; sweep++) {
        int first = last;
        while (first > 0 && size_of(t[first * order + first - 1]) > negligible) {
            first--;
        }
        if (first > 0) {
            t[first * order + first - 1] = 0;
        }
        if (first == last) {
            last--;
            sweep = 0;
            continue;
        }
        if (sweep > MOST_SWEEPS) {
            return false;
        }
        rotate(order, t, z, first, t[first * order + first] - shift_for(order, t, last, sweep),
               t[(first + 1) * order + first], first, first + 2);
        for (int i = first + 1; i < last; i++) {
            rotate(order, t, z, i, t[i * order + i - 1], t[(i + 1) * order + i - 1], i - 1, i + 2);
            t[(i + 1) * order + i - 1] = 0;
        }
    }
    return finiteq(negligible);
}

void swap_in_schur_form(int order, number *t, number *z, int place) {
    number *corner = &t[place * order + place];
    rotate(order, t, z, place, corner[1], corner[order + 1] - corner[0], place, place + 1);
    corner[order] = 0;
}
