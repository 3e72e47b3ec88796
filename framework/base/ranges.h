/* Lists of sizes, levels and indices: 1e6, 2^20, 256..4096, 100..500:100, n-1, and commas. */
#ifndef NB_BASE_RANGES_H
#define NB_BASE_RANGES_H

#include <nasbench/plugin.h>

/* Indices up to here are exact in a double. */
#define NB_MAX_ORDER INT64_C(1000000000000000)

/* Ascending, and neither touching nor overlapping. The caller frees items, whatever the outcome. */
typedef struct nb_ranges {
    nb_range *items;
    size_t count, capacity;
} nb_ranges;

/* A..B doubles. `what` names the list in messages. */
nb_status nb_parse_sizes(const char *what, const char *text, nb_ranges *ranges, nb_error *error);
/* A..B counts by one. */
nb_status nb_parse_counts(const char *what, const char *text, nb_ranges *ranges, nb_error *error);
/* The same with n and n-K; a null text is 1..n. Indices outside 1..n are an error, unless `clip`.
 */
nb_status nb_parse_indices(const char *text, int64_t n, bool clip, nb_ranges *ranges,
                           nb_error *error);
/* One number from 1 to `most`. */
nb_status nb_parse_count(const char *what, const char *text, int64_t most, int64_t *value,
                         nb_error *error);

int64_t nb_ranges_total(const nb_ranges *ranges);
void nb_ranges_cut_above(nb_ranges *ranges, int64_t last);
/* Steps *chunk, which starts zeroed, through the ranges in pieces of at most `most`. *position
 * starts at 0. */
bool nb_ranges_next(const nb_ranges *ranges, int64_t most, size_t *position, nb_range *chunk);

static inline int64_t nb_range_length(nb_range range) {
    return range.last - range.first + 1;
}

#endif
