#include "determinant.h"

#include "roots.h"

#include <nasbench/scatter.h>

#include <math.h>
#include <string.h>

#define LEAST_LAST_TERM 1e-18 /* over the largest; the coefficients share their rounding */
#define MOST_RESIDUAL (1e9 * LAST_BIT_OF_NUMBER) /* of a mode in the rows */
#define EASE_OF_DECAYING 1e4                     /* its error is not multiplied by the crossing */
#define SAME_ROOT (1e6 * LAST_BIT_OF_NUMBER)     /* far closer than two that are resolved */
#define CLEARLY_DECAYS 0.99                      /* |z|^2 */

enum {
    MOST_ENTRIES = 3 * MAX_WIDTH * (MAX_WIDTH + 1),
    DOUBLINGS = BITS_OF_NUMBER > 106 ? 4 : 2 /* steps of Newton's method, from a double */
};

/* The rows of one period, as a polynomial in z. Each block has room for a right side. */
typedef struct symbol {
    int period, degree, area;
    bool is_real; /* then all at the conjugate of z is the conjugate */
    number blocks[MOST_ENTRIES];
} symbol;

static void read_symbol(const shifted *m, symbol *s) {
    const nb_chain *chain = m->chain;
    const int p = chain->period;
    const number scale = plain(ldexp(1, -ilogb(m->size)), 0);
    s->period = p;
    s->degree = 2 * chain->width / p;
    s->is_real = true;
    s->area = p * (p + 1);
    memset(s->blocks, 0, (size_t)((s->degree + 1) * s->area) * sizeof *s->blocks);
    for (int i = 0; i < p; i++) {
        for (int column = 0; column < chain->width + p; column++) {
            const number entry =
                times(scale, entry_at(m, chain->head + chain->width + i, chain->head + column));
            s->blocks[(s->degree - column / p) * s->area + column % p * (p + 1) + i] =
                conjugate(entry);
            s->blocks[column / p * s->area + i * (p + 1) + column % p] = entry;
            s->is_real = s->is_real && leading(entry.im) == 0;
        }
    }
}

/* If it is reversed, the last block has the power 0. */
static void sum_symbol(const symbol *s, number z, bool is_reversed, number *sum) {
    number power = z;
    memcpy(sum, &s->blocks[is_reversed ? s->degree * s->area : 0], (size_t)s->area * sizeof *sum);
    for (int k = 1; k <= s->degree; k++) {
        add_multiple(s->area, sum, power,
                     &s->blocks[(size_t)((is_reversed ? s->degree - k : k) * s->area)]);
        power = times(power, z);
    }
}

static number determinant_at(const symbol *s, number z) {
    number sum[MAX_WIDTH * (MAX_WIDTH + 1)];
    sum_symbol(s, z, false, sum);
    return solve_for_last(s->period, s->period + 1, 0, sum);
}

/* From its values at the roots of unity. False if the outermost terms are too small. */
static bool expand_determinant(const symbol *s, polynomial *p) {
    const int points = p->degree + 1;
    const double last = squared(determinant_at(s, plain(0, 0)));
    if (!(last > 0)) {
        return false;
    }
    number turn = plain(cos(2 * M_PI / points), sin(2 * M_PI / points));
    for (int i = 0; i < DOUBLINGS; i++) {
        turn = minus(
            turn, over(times(turn, minus(power_of(turn, points), plain(1, 0))), plain(points, 0)));
    }
    number values[MAX_WINDOW + 1];
    number inverses[MAX_WINDOW + 1];
    double largest = 0;
    for (int k = 0; k < points; k++) {
        inverses[k] = k == 0 ? plain(1, 0) : times(inverses[k - 1], conjugate(turn));
        values[k] = s->is_real && 2 * k > points ? conjugate(values[points - k])
                                                 : determinant_at(s, conjugate(inverses[k]));
        largest = fmax(largest, squared(values[k]));
    }
    evaluate_polynomial(p->degree, values, p->degree / 2 + 1, inverses, p->coefficients);
    const number scale = plain(1 / sqrt(largest), 0);
    for (int k = 0; k <= p->degree / 2; k++) {
        p->coefficients[k] = times(p->coefficients[k], scale);
        p->coefficients[p->degree - k] = conjugate(p->coefficients[k]);
    }
    return last > LEAST_LAST_TERM * LEAST_LAST_TERM * largest;
}

/* One step of inverse iteration. Its growth is the inverse of the residual. */
static bool find_window(const symbol *s, number z, number *window) {
    const int p = s->period;
    const bool is_reversed = squared(z) > 1;
    const number factor = is_reversed ? over(plain(1, 0), z) : z;
    number system[MAX_WIDTH * (MAX_WIDTH + 1)];
    sum_symbol(s, factor, is_reversed, system);
    for (int i = 0; i < p; i++) {
        system[i * (p + 1) + p] = plain(nb_scatter(i, 0), nb_scatter(i, 1));
    }
    solve_in_place(p, p + 1, system);
    double square = 0;
    for (int i = 0; i < p; i++) {
        square += squared(system[i * (p + 1) + p]);
    }
    number *own = is_reversed ? &window[(size_t)((s->degree - 1) * p)] : window;
    const ptrdiff_t step = is_reversed ? -p : p;
    memset(window, 0, (size_t)(s->degree * p) * sizeof *window);
    for (int i = 0; i < p; i++) {
        own[i] = times(system[i * (p + 1) + p], plain(1 / sqrt(square), 0));
    }
    for (int k = 1; k < s->degree; k++, own += step) {
        add_multiple(p, own + step, factor, own);
    }
    return isfinite(square) && sqrt(square) * MOST_RESIDUAL *
                                       (squared(factor) < CLEARLY_DECAYS ? EASE_OF_DECAYING : 1) >
                                   1;
}

/* False unless root i is the conjugate of an earlier one. */
static bool mirror_window(const symbol *s, int i, number *z, number windows[][MAX_WINDOW]) {
    for (int k = 0; s->is_real && k < i; k++) {
        if (squared(minus(z[i], conjugate(z[k]))) < SAME_ROOT * SAME_ROOT * squared(z[i])) {
            z[i] = conjugate(z[k]);
            for (int at = 0; at < s->degree * s->period; at++) {
                windows[i][at] = conjugate(windows[k][at]);
            }
            return true;
        }
    }
    return false;
}

bool find_by_determinant(const shifted *m, const number *start, number *z,
                         number windows[][MAX_WINDOW]) {
    symbol s;
    polynomial p = {.degree = 2 * m->chain->width};
    read_symbol(m, &s);
    bool is_found = expand_determinant(&s, &p) && find_roots(&p, start, z);
    for (int i = 0; is_found && i < p.degree; i++) {
        is_found = mirror_window(&s, i, z, windows) || find_window(&s, z[i], windows[i]);
    }
    return is_found;
}
