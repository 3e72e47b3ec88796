/* All entries of a band that need not repeat, as a real symmetric pencil. A complex one is doubled
 * as in parts.h, so that a vector's entries lie as a complex array's do. */
#ifndef NB_REFERENCE_BANDS_H
#define NB_REFERENCE_BANDS_H

#include "problem/problem.h"

#include <nasbench/double_double.h>
#include <nasbench/order.h>

#include <stdlib.h>

/* Starts zeroed, and is closed whatever the outcome. */
typedef struct nb_bands {
    int64_t size, bandwidth;
    int copies;        /* of each eigenvalue */
    nb_dd *entries[2]; /* of F and G, in LAPACK's lower band storage; null for the identity */
    nb_real units[2];  /* that they were divided by */
    nb_real errors[2]; /* bounds on the norm of what they are off by, in those units */
    double norms[2];   /* from above */
} nb_bands;

/* Whether the banded route takes the problem in this way. A chain has quicker ones. */
static inline bool nb_needs_all_entries(const nb_problem *problem) {
    return !nb_is_real_toeplitz(problem) && problem->bandwidth != NB_DENSE && problem->width == 0;
}

/* The sizes alone. */
static inline nb_bands nb_bands_layout(const nb_problem *problem, int64_t n) {
    const int copies = nb_has_real_entries(problem) ? 1 : 2;
    return (nb_bands){.size = copies * n,
                      .bandwidth = copies * nb_min(n, problem->bandwidth + 1) - 1,
                      .copies = copies,
                      .units = {1, 1},
                      .norms = {0, 1}};
}

nb_status nb_bands_read(const nb_problem *visible, int64_t n, nb_bands *bands, nb_error *error);
void nb_bands_close(nb_bands *bands);

/* Within the bandwidth; zero outside the matrix. */
static inline nb_dd nb_band_entry(const nb_bands *bands, nb_matrix which, int64_t row,
                                  int64_t column) {
    const int64_t first = nb_min(row, column);
    if (bands->entries[which] == NULL || first < 0) {
        return (nb_dd){row == column, 0};
    }
    return bands->entries[which][first * (bands->bandwidth + 1) + labs(row - column)];
}

#endif
