#include "problem/weight.h"

#include "base/text.h"
#include "problem/column.h"

#include <inttypes.h>

enum {
    ORDERS = 256
};

/* Schur's recursion. Each reflection coefficient is below 1 for as long as the matrix is definite.
 */
nb_status nb_first_indefinite_order(const nb_open_symbol *g, int64_t n, int64_t *order,
                                    nb_error *error) {
    nb_real forward[ORDERS];
    nb_real backward[ORDERS];
    nb_real uncertainty = 0;
    NB_TRY(nb_symbol_column(g, n, ORDERS, forward, &uncertainty, error));
    memcpy(backward, forward, sizeof backward);
    for (*order = 1; backward[0] > 0; ++*order) {
        if (*order == ORDERS) {
            *order = 0;
            break;
        }
        const nb_real reflection = forward[*order] / backward[0];
        for (int64_t k = 0; k + *order < ORDERS; k++) {
            const nb_real ahead = forward[k + *order];
            forward[k + *order] -= reflection * backward[k];
            backward[k] -= reflection * ahead;
        }
    }
    return NB_OK;
}

nb_status nb_require_like_orders(const nb_open_symbol *f, const nb_open_symbol *g, int64_t n,
                                 bool is_named, nb_error *error) {
    const nb_symbol_instance *own = &g->instance;
    const bool is_full = own->bandwidth + 1 == own->order && own->order > 2 && !own->wraps;
    if (!own->is_whole || own->order == n || (is_named && !is_full)) {
        return NB_OK;
    }
    if (is_named && (!f->instance.is_whole || f->instance.order == own->order)) {
        NB_WARN(g->session,
                "%.100s: the preconditioner has order %" PRId64
                " and is not banded, but is %s to another",
                g->spec, own->order, n > own->order ? "padded with zeros" : "cut");
        return NB_OK;
    }
    nb_explain(error,
               "the preconditioner has order %" PRId64 ", but the matrix has order %" PRId64 "%s",
               own->order, f->instance.order, is_full ? "" : "; to stretch them, give --n");
    return nb_blame(error, NB_BAD_INPUT, g->spec);
}
