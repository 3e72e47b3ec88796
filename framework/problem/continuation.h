/* A function at complex angles. */
#ifndef NB_PROBLEM_CONTINUATION_H
#define NB_PROBLEM_CONTINUATION_H

#include "problem/function.h"

#include <quadmath.h>

/* It is a cosine sum, or its plugin has enclosures. */
bool nb_can_continue(const nb_function *function);
/* True if it is analytic up to this height above the angles, and grows so little there that a few
 * samples show all of it. */
bool nb_is_resolved(const nb_function *function, nb_real from, nb_real to, nb_real height);
/* Where it is resolved. A part that is lost in rounding is zero. */
__complex128 nb_continued_value(const nb_function *function, nb_complex theta);
/* nb_host.continued */
nb_box nb_continued_box(const nb_function *function, nb_box angles);
/* top / bottom, or top if bottom is null. */
__complex128 nb_continued_ratio(const nb_function *top, const nb_function *bottom,
                                nb_complex theta);
/* How far it can be from its value in the middle; infinite if that is not known. */
nb_real nb_variation(const nb_function *function, nb_real from, nb_real to);

#endif
