/* What expr: and circle: share: the callbacks of a symbol that is a formula in t. */
#ifndef EXPR_ANGULAR_H
#define EXPR_ANGULAR_H

#include "cosines.h"

typedef struct angular {
    formula f;
    cosines band; /* at every n */
    bool is_even; /* set by circle: */
    struct band_column *column;
} angular;

/* Decides what is particular to one symbol. The instance's state is the angular. */
typedef nb_status angular_examiner(const nb_host *host, nb_symbol_instance *instance,
                                   nb_error *error);

nb_status angular_open(dialect language, angular_examiner *examine, const nb_host *host,
                       const char *arguments, nb_symbol_instance *instance, nb_error *error);
void angular_close(void *state);
/* NaN where the formula is not real. */
nb_real angular_value(const void *state, int64_t n, nb_real theta);
nb_box angular_enclose(const void *state, int64_t n, nb_box angles);
void angular_coefficients(const void *state, int64_t n, int64_t count, nb_real *a);
void angular_expansions(const void *state, int64_t n, int64_t count, int parts, nb_real *a);
/* a_lag of a band. Unless it is null, `imaginary` gets as many parts as `real`. */
void angular_expand(const angular *own, int64_t n, int64_t lag, int parts, nb_real *real,
                    nb_real *imaginary);

#define ANGULAR_PARTS                                                                              \
    .close = angular_close, .value = angular_value, .coefficients = angular_coefficients,          \
    .enclose = angular_enclose, .expansions = angular_expansions

#endif
