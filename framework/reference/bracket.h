/* The search for one eigenvalue. Counts keep it bracketed, and so prove its index; once it is alone
 * in the bracket, secant steps on the determinant close in. */
#ifndef NB_REFERENCE_BRACKET_H
#define NB_REFERENCE_BRACKET_H

#include "reference/inertia.h"

typedef struct nb_probe {
    nb_real shift;
    nb_inertia inertia;
} nb_probe;

typedef struct nb_bracket {
    nb_real trial; /* the next shift to count at; the eigenvalue when the search is over */
    nb_real reach; /* how far to look for an end that is still missing */
    nb_real resolution;
    nb_probe low, high, last;
    nb_real last_step, older_step;
    int64_t index;
    int probes;
    bool has_low, has_high;
} nb_bracket;

/* The search ends at a width of resolution + 2^-104 |eigenvalue|. */
nb_bracket nb_bracket_start(int64_t index, nb_real guess, nb_real reach, nb_real resolution);
/* The bracket holds so many eigenvalues that only cutting it helps. */
bool nb_bracket_is_crowded(const nb_bracket *bracket);
/* Takes the count at the trial shift. True when the search is over; the trial is NaN if it failed.
 */
bool nb_bracket_update(nb_bracket *bracket, nb_inertia inertia);

#endif
