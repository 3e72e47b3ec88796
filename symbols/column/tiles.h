/* The state of a symbol that is given by its entries: one period of columns, two corners and a
 * seam; or else all that are not zero. */
#ifndef SYMBOLS_TILES_H
#define SYMBOLS_TILES_H

#include "common/quad_bits.h"

#include <nasbench/ball.h>
#include <nasbench/extensions.h>

#include <quadmath.h>

typedef struct tile_entry {
    nb_complex value;
    const char *spelling; /* from which nb_scan_complex or a formula read it; null if it is exact */
} tile_entry;

enum {
    TILE_SEAM = 2 /* as an end: the square at the bottom left */
};

typedef struct tiles {
    nb_pattern pattern;
    int64_t rows, count;
    acb_ptr precise; /* or null */
    /* With NB_IRREGULAR: where each column starts, from the diagonal down, and the row of each
     * value. */
    size_t *starts;
    uint32_t *places;
    /* Otherwise: the repeating columns, then each corner and the seam as a square, row by row. */
    nb_complex values[];
} tiles;

/* Entries on and below the diagonal. Of the pattern, the period and the corners must be set. */
typedef struct tile_source {
    nb_pattern pattern;
    int64_t rows; /* of each repeating column, from the diagonal down */
    tile_entry (*repeating)(const void *context, int64_t column, int64_t lag);
    tile_entry (*corner)(const void *context, int end, int64_t row, int64_t column);
    const void *context;
} tile_source;

/* Makes a copy of the entries the symbol's state. */
nb_status tiles_keep(const tile_source *source, nb_symbol_instance *instance, nb_error *error);
/* Makes the tiles themselves the state, or closes them. */
nb_status tiles_hand_over(tiles *kept, nb_symbol_instance *instance, nb_error *error);
void tiles_close(void *state);
void tiles_coefficients(const void *state, int64_t n, int64_t count, nb_real *a);
void tiles_expansions(const void *state, int64_t n, int64_t count, int parts, nb_real *a);
const void *tiles_extension(const char *name);

#define TILED_SYMBOL(extension, name, summary, usage_text, example_text, open_function)            \
    {                                                                                              \
        .plugin = NB_EXTENDED_SYMBOL((extension), (name), NASBENCH_VERSION, (summary)),            \
        .usage = (usage_text), .example = (example_text), .open = (open_function),                 \
        .close = tiles_close, .coefficients = tiles_coefficients, .expansions = tiles_expansions,  \
    }

/* |a - b|, or more by a factor below 2. */
static inline nb_real tile_gap(nb_complex a, nb_complex b) {
    return fabsq(a.re - b.re) + fabsq(a.im - b.im);
}

static inline nb_real tile_size(nb_complex z) {
    return tile_gap(z, (nb_complex){0, 0});
}

static inline bool tile_equals(nb_complex a, nb_complex b) {
    return quad_equals(a.re, b.re) && quad_equals(a.im, b.im);
}

static inline bool tile_is_zero(nb_complex z) {
    return quad_is_zero(z.re) && quad_is_zero(z.im);
}

static inline nb_complex tile_conjugate(nb_complex z) {
    return (nb_complex){z.re, -z.im};
}

/* Among places that ascend, from `first` to before `end`. */
static inline size_t first_not_below(const uint32_t *places, size_t first, size_t end,
                                     int64_t place) {
    while (first < end) {
        const size_t middle = (first + end) / 2;
        *(places[middle] < place ? &first : &end) = middle + (places[middle] < place);
    }
    return first;
}

#endif
