/* What is lost when a formula is mirrored from [0, pi], as far as samples show. */
#ifndef EXPR_MIRROR_H
#define EXPR_MIRROR_H

#include "formula.h"

typedef enum mirror_loss {
    LOSES_NOTHING,
    LOSES_OTHER_HALF,
    LOSES_PERIODIC_PART /* so it was probably meant for the whole circle */
} mirror_loss;

mirror_loss mirror_examine(const formula *f);

#endif
