/* The roots of one leaf, by the "middle way": each step solves a model with the two poles beside
 * the root, which matches the value and the slope from either side. */
#ifndef DC_ROOTS_H
#define DC_ROOTS_H

#include "secular.h"

/* pass.finish, for the field of z^2 and a secular as the context. */
bool roots_find(void *context, const box *leaf, const block *far);
/* A field of width 1 and its derivative, at targets in the leaf. */
void far_values(const field *f, const box *leaf, const block *far, const targets *t, double *values,
                double *slopes);

#endif
