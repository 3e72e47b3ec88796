/* A symbol with its arguments parsed, from a text such as kms:0.5, or made from an array. */
#ifndef NB_LOAD_OPEN_SYMBOL_H
#define NB_LOAD_OPEN_SYMBOL_H

#include "load/registry.h"

#include <nasbench/extensions.h>

typedef struct nb_source {
    const char *spec;      /* with an array, only what messages call it */
    const nb_array *array; /* or null */
    /* For nb_symbol_instance: */
    int64_t asked_order;
    bool suits_any_method, wraps;
} nb_source;

typedef struct nb_open_symbol {
    nb_session *session;
    char *spec;
    nb_symbol parts; /* without those that the instance left out */
    nb_symbol_instance instance;
    nb_pattern pattern;
    nb_patterned patterned;            /* zero for real symmetric Toeplitz */
    nb_rational rational;              /* zero unless it is a ratio of bands */
    nb_whole_circle circle;            /* zero unless its entries are complex integrals */
    struct nb_integrals *integrals;    /* of such a symbol */
    const struct nb_open_symbol *base; /* as the user gave it, if this is made of it for a ring */
} nb_open_symbol;

/* The complex column that was last integrated. */
typedef struct nb_integrals {
    pthread_mutex_t lock;
    int64_t n;
    nb_real uncertainty;
    nb_real *parts; /* n real ones, then the imaginary ones */
} nb_integrals;

static inline bool nb_is_on_circle(const nb_open_symbol *symbol) {
    return symbol->integrals != NULL;
}

static inline bool nb_is_patterned(const nb_open_symbol *symbol) {
    return symbol->patterned.entry != NULL;
}

static inline bool nb_is_rational(const nb_open_symbol *symbol) {
    return symbol->rational.expand != NULL;
}

/* The status for an entry that is not finite. */
static inline nb_status nb_fault_in_entries(const nb_open_symbol *symbol) {
    return symbol->instance.is_only_entries ? NB_BAD_INPUT : NB_FAILED;
}

/* Whatever the outcome, the caller closes the symbol. A zeroed one may be closed too. */
nb_status nb_symbol_open(nb_session *session, nb_source source, nb_open_symbol *symbol,
                         nb_error *error);
void nb_symbol_close(nb_open_symbol *symbol);

#endif
