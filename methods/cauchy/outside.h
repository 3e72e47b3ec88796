/* All the columns outside a stretch of rows, through a few samples. */
#ifndef CAUCHY_OUTSIDE_H
#define CAUCHY_OUTSIDE_H

#include "form.h"

/* Over some rows: sum (g - c s)^2 = rest + weight (ratio - c)^2, with nothing that cancels. */
typedef struct mass {
    double weight, ratio, rest;
} mass;

/* A segment tree, for the functions below. Null if memory runs out. */
const mass *outside_masses(const form *f, pool *memory);
mass mass_of(const form *f, const mass *masses, int64_t first, int64_t count);

typedef struct sample {
    int64_t column;
    mass around; /* from the sample before it to the one after it */
} sample;

/* Each lies further than the last by `density` times its distance, or more when that is long.
 * Returns their number. With null samples, it only counts. */
int outside_samples(const form *f, const mass *masses, int64_t first, int64_t count, double density,
                    sample *samples);

#endif
