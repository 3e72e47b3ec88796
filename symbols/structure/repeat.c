#include "repeat.h"

#include "common/accuracy.h"
#include "rounding.h"

#include <nasbench/order.h>

#include <stdlib.h>

enum {
    LONGEST_PERIOD = 300,
    LARGEST_CORNER = 300,
    LARGEST_DENSE_ORDER = 4096
};

typedef struct sample {
    matrix matrix;
    int64_t order;
    int64_t *first;             /* the column at which each row starts, without any seam */
    nb_real relative, absolute; /* entries agree if they are within either */
    bool is_inexact;            /* some have agreed without being equal */
    int64_t suspect;            /* the row at which the last period failed */
    structure found;
} sample;

static bool agree(sample *s, nb_complex a, nb_complex b) {
    if (tile_equals(a, b)) {
        return true;
    }
    const bool is_close = tile_gap(a, b) <= s->absolute + s->relative * tile_size(a);
    s->is_inexact = s->is_inexact || is_close;
    return is_close;
}

static nb_complex value_at(const sample *s, int64_t row, int64_t column) {
    return column >= s->first[row] ? matrix_value(s->matrix, row, column) : (nb_complex){0, 0};
}

/* Finds where each row starts, within this lag. */
static void trace_rows(const sample *s, int64_t most_lag) {
    for (int64_t row = 0; row < s->order; row++) {
        walk w = walk_row(s->matrix, row, nb_max(0, row - most_lag), row);
        while (w.at < w.end && tile_is_zero(table_entry(s->matrix.table, w.at))) {
            walk_on(&w);
        }
        s->first[row] = w.at < w.end ? w.column : row;
    }
}

/* The first column at which the row differs from the one a period further on; beyond it if there is
 * none. */
static int64_t first_difference(sample *s, int64_t row) {
    const int64_t period = s->found.pattern.period;
    walk own = walk_row(s->matrix, row, s->first[row], row + 1);
    walk next =
        walk_row(s->matrix, row + period, nb_max(period, s->first[row + period]), row + period + 1);
    for (;;) {
        const int64_t columns[2] = {own.at < own.end ? own.column : row + 1,
                                    next.at < next.end ? next.column - period : row + 1};
        const int64_t column = nb_min(columns[0], columns[1]);
        const nb_complex zero = {0, 0};
        if (column > row ||
            !agree(s, column == columns[0] ? table_entry(s->matrix.table, own.at) : zero,
                   column == columns[1] ? table_entry(s->matrix.table, next.at) : zero)) {
            return column;
        }
        if (column == columns[0]) {
            walk_on(&own);
        }
        if (column == columns[1]) {
            walk_on(&next);
        }
    }
}

/* An entry that differs from the one a period further on must lie in the top corner, or that one in
 * the bottom corner. This is the order that the second would need. */
static int64_t bottom_for(sample *s, int64_t row) {
    const int64_t column = first_difference(s, row);
    return column <= row ? s->order - column - s->found.pattern.period : 0;
}

static bool find_corners(sample *s, int64_t most) {
    const int64_t last = s->order - s->found.pattern.period - 1;
    int64_t *best = s->found.pattern.corners;
    if (s->suspect >= most && s->suspect <= last && bottom_for(s, s->suspect) > most) {
        return false;
    }
    best[0] = last + 1;
    best[1] = 0;
    for (int64_t top = last, bottom = 0; top >= 0 && bottom <= most; top--) {
        bottom = nb_max(bottom, bottom_for(s, top));
        s->suspect = top;
        if (bottom <= most && top + bottom <= best[0] + best[1]) {
            best[0] = top;
            best[1] = bottom;
        }
    }
    return best[0] <= most;
}

/* Two periods must be seen, no corner may outweigh them, and zeros must show where the band ends.
 */
static bool is_convincing(sample *s) {
    const nb_pattern *p = &s->found.pattern;
    const int64_t inside = s->order - p->corners[0] - p->corners[1];
    if (inside < nb_max(2 * p->period, nb_max(p->corners[0], p->corners[1]))) {
        return false;
    }
    int64_t bandwidth = 0;
    for (int64_t row = p->corners[0]; row < s->order; row++) {
        if (s->first[row] < s->order - p->corners[1]) {
            bandwidth = nb_max(bandwidth, row - s->first[row]);
        }
    }
    s->found.bandwidth = bandwidth;
    return inside > bandwidth && s->order > bandwidth + p->period;
}

static bool try_periods(sample *s, bool is_banded) {
    nb_pattern *p = &s->found.pattern;
    const int64_t most = is_banded ? nb_min(LARGEST_CORNER, s->order / 2) : 0;
    s->suspect = 0;
    for (p->period = 1; 2 * p->period <= s->order && p->period <= LONGEST_PERIOD; p->period++) {
        s->is_inexact = false;
        if (find_corners(s, most) && (!is_banded || is_convincing(s))) {
            p->residue = s->order % p->period;
            return true;
        }
    }
    return false;
}

/* The entry that stands for all those at this lag, in the columns of this phase. */
static tile_entry sample_repeating(const void *context, int64_t phase, int64_t lag) {
    const sample *s = context;
    while (phase + lag < s->found.pattern.corners[0]) {
        phase += s->found.pattern.period;
    }
    return phase + lag < s->order && lag <= s->found.bandwidth
               ? matrix_entry(s->matrix, phase + lag, phase)
               : (tile_entry){{0, 0}, NULL};
}

static void measure_gaps(sample *s) {
    const nb_pattern *p = &s->found.pattern;
    for (int64_t row = p->corners[0]; row < s->order; row++) {
        for (int64_t column = nb_max(0, row - s->found.bandwidth);
             column <= nb_min(row, s->order - p->corners[1] - 1); column++) {
            const tile_entry due = sample_repeating(s, column % p->period, row - column);
            s->found.largest_gap =
                fmaxq(s->found.largest_gap, tile_gap(value_at(s, row, column), due.value));
        }
    }
}

/* Whether the seam goes on as the band would. */
static bool is_seamless(sample *s) {
    const nb_pattern *p = &s->found.pattern;
    bool holds = p->corners[0] + p->corners[1] + p->residue == 0 && p->seam <= s->found.bandwidth;
    nb_real gap = 0;
    for (int64_t row = s->order - s->found.bandwidth; holds && row < s->order; row++) {
        for (int64_t lag = s->order - row; holds && lag <= s->found.bandwidth; lag++) {
            const nb_complex own =
                tile_conjugate(matrix_value(s->matrix, row, row + lag - s->order));
            const nb_complex due = sample_repeating(s, row % p->period, lag).value;
            holds = agree(s, due, own);
            gap = fmaxq(gap, tile_gap(due, own));
        }
    }
    s->found.largest_gap = holds ? gap : 0;
    return holds;
}

/* The entries that are further than half the order from the diagonal are its seam. */
static bool find_ring(sample *s) {
    nb_pattern *p = &s->found.pattern;
    const int64_t half = (s->order - 1) / 2;
    int64_t seam = 0;
    for (int64_t row = half + 1; row < s->order; row++) {
        for (walk w = walk_row(s->matrix, row, 0, row - half); w.at < w.end; walk_on(&w)) {
            seam = tile_is_zero(table_entry(s->matrix.table, w.at))
                       ? seam
                       : nb_max(seam, s->order - row + w.column);
        }
    }
    if (seam == 0 || seam > nb_min(half, LARGEST_CORNER)) {
        return false;
    }
    trace_rows(s, half);
    if (!try_periods(s, true) ||
        s->order < nb_max(seam, p->corners[0]) + nb_max(seam, p->corners[1]) ||
        s->order <= seam + s->found.bandwidth + 1) {
        return false;
    }
    p->seam = seam;
    s->found.wraps = is_seamless(s);
    p->seam = s->found.wraps ? 0 : seam;
    return true;
}

static bool find_dense_blocks(sample *s) {
    s->absolute = rounding_of(s->matrix, s->order < LONGEST_PERIOD ? s->order : 1);
    s->found.bandwidth = s->order - 1;
    trace_rows(s, s->order);
    return try_periods(s, false) && s->found.pattern.period > 1;
}

nb_status find_period(matrix m, bool wants_dense_blocks, structure *found, nb_error *error) {
    sample s = {.matrix = m,
                .order = matrix_order(m),
                .first = calloc(m.column.count, sizeof *s.first),
                .relative = m.table->is_single ? SINGLE_NOISE : ROUNDING_OF_ASSEMBLY};
    if (s.first == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    trace_rows(&s, s.order);
    if (try_periods(&s, true)) {
        s.found.kind = STRUCTURE_BAND;
    } else if (find_ring(&s)) {
        s.found.kind = STRUCTURE_RING;
    } else if (wants_dense_blocks && s.order <= LARGEST_DENSE_ORDER && find_dense_blocks(&s)) {
        s.found.kind = STRUCTURE_DENSE_BLOCKS;
    }
    if (s.found.kind != STRUCTURE_NONE && s.is_inexact) {
        measure_gaps(&s);
    }
    *found = s.found;
    free(s.first);
    return NB_OK;
}

static tile_entry corner_entry(const void *context, int end, int64_t row, int64_t column) {
    const sample *s = context;
    const nb_pattern *p = &s->found.pattern;
    const int64_t start = end == 0 ? 0 : s->order - (end == TILE_SEAM ? p->seam : p->corners[1]);
    return matrix_entry(s->matrix, start + row, (end == TILE_SEAM ? 0 : start) + column);
}

nb_status keep_period(matrix m, const structure *found, nb_symbol_instance *instance,
                      nb_error *error) {
    const sample s = {.matrix = m, .order = matrix_order(m), .found = *found};
    return tiles_keep(
        &(tile_source){found->pattern, found->bandwidth + 1, sample_repeating, corner_entry, &s},
        instance, error);
}
