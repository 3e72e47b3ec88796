/* Rank-one updates of a diagonal matrix, which also turn a block of rows to the new eigenvectors.
 */
#ifndef DC_UPDATE_H
#define DC_UPDATE_H

#include "work.h"

typedef struct line {
    double value;
    double *row;
} line;

typedef struct spectrum {
    int64_t count, stride;
    int width;
    double *store; /* two places for each row; they start in the first `count` */
    line *lines;   /* ascending */
    line *aside;
    pool *memory;
} spectrum;

nb_status spectrum_open(spectrum *s, int64_t count, int width, pool *memory, nb_error *error);
/* Gives the rows their values, which ascend before `middle` and from there on. */
void spectrum_interleave(const spectrum *s, const double *values, int64_t middle);
/* Adds z z^T for the last column z of the rows, and drops that column; so many times. */
nb_status spectrum_update(const nb_host *host, spectrum *s, int updates, double tolerance,
                          nb_error *error);

#endif
