#include "tiles.h"

#include "spelling.h"

#include <float.h>

/* More are only ever used in binary128. */
enum {
    MOST_EXPANDED = 1 << 15,
    LONGEST_EXPANDED = 1024
};

static int64_t corner_order(const tiles *t, int end) {
    return end == TILE_SEAM ? t->pattern.seam : t->pattern.corners[end];
}

static int64_t corner_start(const tiles *t, int end) {
    int64_t start = t->pattern.period * t->rows;
    for (int before = 0; before < end; before++) {
        start += corner_order(t, before) * corner_order(t, before);
    }
    return start;
}

static void store(tiles *t, int64_t at, tile_entry entry, int64_t lag, int64_t *bandwidth) {
    entry.value.im = lag > 0 ? entry.value.im : 0;
    t->values[at] = entry.value;
    t->pattern.kinds |= entry.value.im != 0 ? NB_COMPLEX : 0;
    if (tile_size(entry.value) > 0) {
        *bandwidth = FLINT_MAX(*bandwidth, lag);
        if (t->precise != NULL) {
            spelling_read(entry, t->precise + at);
        }
    }
}

static void store_all(tiles *t, const tile_source *source, int64_t *bandwidth) {
    nb_pattern *pattern = &t->pattern;
    for (int64_t at = 0; at < corner_start(t, 0); at++) {
        const int64_t column = at / t->rows;
        const int64_t lag = at % t->rows;
        store(t, at, source->repeating(source->context, column, lag), lag, bandwidth);
        if (tile_size(t->values[at]) > 0) {
            pattern->reach = FLINT_MAX(pattern->reach, (column + lag) / pattern->period);
        }
    }
    for (int end = 0; end <= TILE_SEAM; end++) {
        const int64_t order = corner_order(t, end);
        int64_t unused = 0;
        for (int64_t at = 0; at < order * order; at++) {
            const int64_t lag = at / order - at % order;
            if (lag >= 0) {
                store(t, corner_start(t, end) + at,
                      source->corner(source->context, end, at / order, at % order),
                      lag + (end == TILE_SEAM), end == TILE_SEAM ? &unused : bandwidth);
            }
        }
    }
    pattern->kinds |= pattern->period > 1 ? NB_BLOCKS : 0;
    pattern->kinds |=
        pattern->corners[0] + pattern->corners[1] + pattern->seam > 0 ? NB_CORNERS : 0;
}

nb_status tiles_keep(const tile_source *source, nb_symbol_instance *instance, nb_error *error) {
    tiles shape = {.pattern = source->pattern, .rows = source->rows};
    shape.pattern.size = sizeof shape.pattern;
    shape.count = corner_start(&shape, TILE_SEAM + 1);
    tiles *kept = calloc(1, sizeof *kept + (size_t)shape.count * sizeof(nb_complex));
    if (kept == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    *kept = shape;
    if (kept->count <= MOST_EXPANDED && kept->rows <= LONGEST_EXPANDED) {
        if (!nb_balls_fit(2 * (double)kept->count, NB_EXACT_BITS)) {
            free(kept);
            return NB_OUT_OF_MEMORY(error);
        }
        kept->precise = _acb_vec_init(kept->count);
    } else {
        instance->left_out |= NB_PART_EXPANSIONS;
    }
    instance->bandwidth = 0;
    store_all(kept, source, &instance->bandwidth);
    return tiles_hand_over(kept, instance, error);
}

nb_status tiles_hand_over(tiles *kept, nb_symbol_instance *instance, nb_error *error) {
    for (int64_t at = 0; at < kept->count; at++) {
        /* Leaves binary128 the room to square and sum them. */
        if (complex_exponent(kept->values[at]) > DBL_MAX_EXP &&
            tile_size(kept->values[at]) > NB_REAL(1e1000)) {
            tiles_close(kept);
            return NB_FAIL(error, NB_BAD_INPUT, "entry %ld is above the limit of 1e1000", at + 1);
        }
    }
    instance->state = kept;
    return NB_OK;
}

void tiles_close(void *state) {
    tiles *kept = state;
    if (kept->precise != NULL) {
        _acb_vec_clear(kept->precise, kept->count);
    }
    free(kept->starts);
    free(kept->places);
    free(kept);
}

void tiles_coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    for (int64_t k = 0; k < count; k++) {
        a[k] = ((const tiles *)state)->values[k].re;
    }
}

void tiles_expansions(const void *state, int64_t n, int64_t count, int parts, nb_real *a) {
    (void)n;
    nb_ball_tidy_after_thread();
    for (int64_t k = 0; k < count; k++) {
        nb_ball_expand(acb_realref(((const tiles *)state)->precise + k), parts, a + k * parts);
    }
}

static void describe(const void *state, nb_pattern *pattern) {
    *pattern = ((const tiles *)state)->pattern;
}

static int64_t place_in_list(const tiles *t, int64_t row, int64_t column) {
    const size_t end = t->starts[column + 1];
    const size_t if_full = t->starts[column] + (size_t)(row - column);
    const size_t at = if_full < end && t->places[if_full] == row
                          ? if_full
                          : first_not_below(t->places, t->starts[column], end, row);
    return at < end && t->places[at] == row ? (int64_t)at : -1;
}

/* Negative where the matrix is zero. */
static int64_t place_of(const tiles *t, int64_t n, int64_t row, int64_t column) {
    const int64_t seam = t->pattern.seam;
    if (t->starts != NULL) {
        return place_in_list(t, row, column);
    }
    if (n - (row - column) <= seam) {
        return corner_start(t, TILE_SEAM) + (row - n + seam) * seam + column;
    }
    const int64_t *corners = t->pattern.corners;
    const int64_t bottom = n - corners[1];
    if (row < corners[0]) {
        return corner_start(t, 0) + row * corners[0] + column;
    }
    if (column >= bottom) {
        return corner_start(t, 1) + (row - bottom) * corners[1] + column - bottom;
    }
    return row - column < t->rows ? column % t->pattern.period * t->rows + row - column : -1;
}

static void entry(const void *state, int64_t n, int64_t row, int64_t column, int parts,
                  nb_complex *expansion) {
    const tiles *t = state;
    const int64_t at = place_of(t, n, row, column);
    if (at < 0) {
        return;
    }
    expansion[0] = t->values[at];
    if (parts > 1 && t->precise != NULL) {
        nb_real re[NB_MAX_PARTS];
        nb_real im[NB_MAX_PARTS];
        nb_ball_tidy_after_thread();
        nb_ball_expand(acb_realref(t->precise + at), parts, re);
        nb_ball_expand(acb_imagref(t->precise + at), parts, im);
        for (int i = 0; i < parts; i++) {
            expansion[i] = (nb_complex){re[i], im[i]};
        }
    }
}

const void *tiles_extension(const char *name) {
    static const nb_patterned patterned = {sizeof patterned, describe, entry};
    return strcmp(name, NB_PATTERNED) == 0 ? &patterned : NULL;
}
