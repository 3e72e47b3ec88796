/* The autocovariances of an ARMA model whose innovations are fractionally integrated. */
#ifndef ARMA_MEMORY_H
#define ARMA_MEMORY_H

#include "model.h"

/* The lags within which the AR part forgets; negative if they are too many to sum. */
slong memory_span(const model *m);
void memory_autocovariances(const model *m, int64_t count, nb_real *a);

#endif
