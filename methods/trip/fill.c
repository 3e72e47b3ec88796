/* A piece is cut into cells of indices, over which its polynomials need only a few terms. */
#include "fill.h"

#include "cell.h"

#include <nasbench/order.h>

#include <math.h>
#include <stdlib.h>

#define TURNS_A_TOLERANCE 2e15 /* a double holds a phase of t turns to t / this */

enum {
    SHORTEST_CELL = 8,
    LONGEST_CELL = 4096,
    CELLS_PER_OCTAVE = 64,
    AT_ONCE = 256 /* by doubling, or from a whole piece */
};

/* Cells shorten towards the edge, and are so short that doubles hold their phases. Returns the
 * size. */
static int64_t find_cell(const segment *s, int64_t j, int64_t ends[2]) {
    const span shifts = s->piece->shifts;
    const int64_t length = s->last - s->first + 1;
    const long double before_piece = length * (shifts.centre / fabsl(shifts.radius) - 1) / 8;
    const int64_t place =
        1 + (int64_t)fminl(1e15L, before_piece) + (shifts.sign > 0 ? j - s->first : s->last - j);
    const int64_t most =
        nb_min(nb_min(place / CELLS_PER_OCTAVE, length / 32),
               nb_min(LONGEST_CELL, (int64_t)(TURNS_A_TOLERANCE * s->piece->tolerance)));
    const int64_t size = INT64_C(1) << (63 - __builtin_clzll((unsigned long long)most | 1));
    ends[0] = j - (shifts.sign > 0 ? place % size : size - 1 - place % size);
    ends[1] = nb_min(s->last, ends[0] + size - 1);
    ends[0] = ends[0] > s->first ? ends[0] : s->first;
    return size;
}

typedef struct guesses {
    const cover *cover;
    const double *values;
    indices proven[AT_ONCE]; /* for the first of equal values */
} guesses;

static void check_guess(void *context, int64_t i) {
    guesses *g = context;
    const double value = g->values[i];
    if (i == 0 || value != g->values[i - 1]) {
        /* The shifts that round to it. */
        const nb_real twice_unit = 2 * g->cover->chain->unit;
        g->proven[i] =
            indices_near(g->cover, ((nb_real)value + nextafter(value, -INFINITY)) / twice_unit,
                         ((nb_real)value + nextafter(value, INFINITY)) / twice_unit);
    }
}

/* Two counts prove a value of a rough piece, where a search would take about seven. */
static nb_status settle_guesses(const cover *c, int64_t first, int count, double *values,
                                nb_error *error) {
    guesses g = {c, .values = values};
    c->host->parallel(c->host, count, check_guess, &g);
    for (int i = 1; i < count; i++) {
        g.proven[i] = values[i] == values[i - 1] ? g.proven[i - 1] : g.proven[i];
    }
    for (int i = 0; i < count; i++) {
        if (!is_among(g.proven[i], first + i)) {
            nb_real found = 0;
            NB_TRY(c->host->isolate(c->chain, first + i, 1, SHARE_OF_TRIP_STEP, &found, error));
            values[i] = (double)found;
        }
    }
    return NB_OK;
}

/* From *next to the end of its cell, or of those too short to be any, or to `last`. Moves *next
 * past them. */
static nb_status fill_cell(const cover *c, const segment *s, piece *cell, int64_t *next,
                           int64_t last, double *values, nb_error *error) {
    const piece *p = s->piece;
    const int64_t j = *next;
    int64_t ends[2];
    const bool is_long = find_cell(s, j, ends) >= SHORTEST_CELL && !p->is_rough;
    if (is_long && piece_restrict(p, (long double)(ends[0] - p->offset) - 0.1L,
                                  (long double)(ends[1] - p->offset + p->channels) - 0.9L, cell)) {
        *next = nb_min(last, ends[1]) + 1;
        solve_cell(cell, c->host->simd, c->chain->unit, j, (int)(*next - j), values);
        return NB_OK;
    }
    int64_t end = ends[1];
    while (end < nb_min(last, j + AT_ONCE) && find_cell(s, end + 1, ends) < SHORTEST_CELL) {
        end = ends[1];
    }
    const int count = (int)nb_min(AT_ONCE, nb_min(last, end) - j + 1);
    long double found[AT_ONCE];
    piece_solve(p, c->host->simd, j, count, found);
    for (int i = 0; i < count; i++) {
        values[i] = (double)(c->chain->unit * shift_at(p->shifts, found[i]));
    }
    *next += count;
    return p->is_rough ? settle_guesses(c, j, count, values, error) : NB_OK;
}

/* As many eigenvalues as there are channels may coincide, and be rounded out of order. So each is
 * raised to those just before it. */
static nb_status fill_from_piece(const cover *c, const segment *s, piece *cell, int64_t first,
                                 int64_t last, double *values, nb_error *error) {
    double before[MAX_CHANNELS] = {0};
    const int earlier = (int)nb_min(first - s->first, s->piece->channels - 1);
    int64_t next = first - earlier;
    while (next < first) {
        NB_TRY(fill_cell(c, s, cell, &next, first - 1, before + (next - first + earlier), error));
    }
    double floor = s->bounds[0];
    const double ceiling = s->bounds[1];
    for (int i = 0; i < earlier; i++) {
        floor = fmax(floor, before[i]);
    }
    for (int64_t done = 0; next <= last;) {
        NB_TRY(fill_cell(c, s, cell, &next, last, values + done, error));
        for (const int64_t end = next - first; done < end; done++) {
            floor = values[done] > floor ? values[done] : floor;
            values[done] = floor < ceiling ? floor : ceiling;
        }
    }
    return NB_OK;
}

static nb_status fill_segment(const cover *c, const segment *s, int64_t first, int64_t last,
                              double *values, nb_error *error) {
    if (s->piece != NULL) {
        piece *cell = malloc(piece_size(s->piece->channels));
        const nb_status status = cell != NULL
                                     ? fill_from_piece(c, s, cell, first, last, values, error)
                                     : NB_OUT_OF_MEMORY(error);
        free(cell);
        return status;
    }
    const bool is_run = !isnanq(s->value);
    for (int64_t done = 0; done <= last - first; done += AT_ONCE) {
        const int64_t count = nb_min(AT_ONCE, last - first + 1 - done);
        nb_real found[AT_ONCE];
        if (!is_run) {
            NB_TRY(
                c->host->isolate(c->chain, first + done, count, SHARE_OF_TRIP_STEP, found, error));
        }
        for (int64_t i = 0; i < count; i++) {
            values[done + i] =
                is_run ? s->bounds[0] : fmax(s->bounds[0], fmin(s->bounds[1], (double)found[i]));
        }
    }
    return NB_OK;
}

nb_status cover_fill(const cover *c, int64_t first, int64_t last, double *values, nb_error *error) {
    for (const segment *s = c->segments; s < c->segments + c->count && s->first <= last; s++) {
        const int64_t from = s->first > first ? s->first : first;
        if (s->last >= from) {
            NB_TRY(fill_segment(c, s, from, nb_min(last, s->last), values + (from - first), error));
        }
    }
    return NB_OK;
}
