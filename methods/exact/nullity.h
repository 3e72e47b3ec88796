#ifndef EXACT_NULLITY_H
#define EXACT_NULLITY_H

#include <nasbench/method.h>

/* How many eigenvalues are exactly 0, from the rank modulo a prime of 62 bits. That is never too
 * few, and too many only if the prime happens to divide a minor. 0 if memory is short. */
int64_t nullity_of(const nb_job *job);

#endif
