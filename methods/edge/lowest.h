/* The eigenvalues at one end, with the proof that none is skipped.
 *
 * A Ritz value is never below its eigenvalue. If a count shows that at most c eigenvalues lie below
 * a cut, Kato's bound holds for the first c Ritz values, and the cut itself bounds the others. */
#ifndef EDGE_LOWEST_H
#define EDGE_LOWEST_H

#include "pencil.h"

/* Sets the first `count` values, or the last ones if `at_top`; or leaves them, if it finds no
 * proof.
 */
nb_status end_solve(pencil *p, bool at_top, int count, nb_error *error);

#endif
