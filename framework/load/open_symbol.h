/* A symbol with its arguments parsed, from a text such as kms:0.5. */
#ifndef NB_LOAD_OPEN_SYMBOL_H
#define NB_LOAD_OPEN_SYMBOL_H

#include "load/registry.h"

#include <nasbench/extensions.h>

typedef struct nb_open_symbol {
    nb_session *session;
    char *spec;
    nb_symbol parts; /* without those that the instance left out */
    nb_symbol_instance instance;
    nb_pattern pattern;
    const nb_patterned *patterned; /* null unless the pattern has kinds */
    const nb_rational *rational;   /* null for a band */
} nb_open_symbol;

/* The status for an entry that is not finite. */
static inline nb_status nb_fault_in_entries(const nb_open_symbol *symbol) {
    return symbol->instance.is_only_entries ? NB_BAD_INPUT : NB_FAILED;
}

/* Whatever the outcome, the caller closes the symbol. A zeroed one may be closed too. */
nb_status nb_symbol_open(nb_session *session, const char *spec, nb_open_symbol *symbol,
                         nb_error *error);
void nb_symbol_close(nb_open_symbol *symbol);

#endif
