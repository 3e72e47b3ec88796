#include "problem/entries.h"

#include "base/array.h"
#include "base/text.h"
#include "common/quad_bits.h"
#include "problem/column.h"

#include <inttypes.h>
#include <string.h>

nb_status nb_require_order(const nb_open_symbol *symbol, int64_t n, nb_error *error) {
    symbol = symbol->base != NULL ? symbol->base : symbol;
    const nb_pattern *p = &symbol->pattern;
    const nb_symbol_instance *instance = &symbol->instance;
    const int length = (int)sizeof instance->if_stretched;
    if (n != instance->order && instance->is_rigid) {
        nb_explain(error,
                   "n = %" PRId64 " is not its order, %" PRId64
                   ", and it cannot be stretched: %.*s",
                   n, instance->order, length, instance->if_stretched);
        return nb_blame(error, NB_BAD_INPUT, symbol->spec);
    }
    if (n != instance->order && instance->if_stretched[0] != '\0') {
        NB_WARN(symbol->session, "%.150s: %.*s", symbol->spec, length, instance->if_stretched);
    }
    if (!nb_is_patterned(symbol)) {
        return NB_OK;
    }
    const int64_t residue = instance->wraps ? 0 : p->residue;
    const int64_t corners[2] = {nb_max(p->seam, p->corners[0]), nb_max(p->seam, p->corners[1])};
    if (n < corners[0] + corners[1] || (p->seam > 0 && n <= p->seam + instance->bandwidth)) {
        nb_explain(error,
                   "n = %" PRId64 " has no room for corners of %" PRId64 " and %" PRId64 " rows", n,
                   corners[0], corners[1]);
    } else if (residue >= 0 && n % p->period != residue) {
        nb_explain(error,
                   "n = %" PRId64 " does not fit the period: it must be %" PRId64 " modulo %" PRId64
                   ", as %" PRId64 " is",
                   n, residue, p->period, n + (residue - n % p->period + p->period) % p->period);
    } else {
        return NB_OK;
    }
    return nb_blame(error, NB_BAD_INPUT, symbol->spec);
}

nb_status nb_symbol_entry(const nb_open_symbol *symbol, int64_t n, int64_t row, int64_t column,
                          int parts, nb_complex *expansion, nb_error *error) {
    const int64_t bandwidth = symbol->instance.bandwidth;
    memset(expansion, 0, (size_t)parts * sizeof *expansion);
    if (row >= n || (bandwidth != NB_DENSE && row - column > bandwidth)) {
        return NB_OK;
    }
    if (nb_is_on_circle(symbol)) {
        nb_real uncertainty = 0;
        return nb_circle_entry(symbol, n, row - column, expansion, &uncertainty, error);
    }
    symbol->patterned.entry(symbol->instance.state, n, row, column, parts, expansion);
    const bool must_be_real =
        row == column || nb_has_real_entries(&(nb_problem){.kinds = symbol->pattern.kinds});
    for (int i = 0; i < parts; i++) {
        if (complex_exponent(expansion[i]) > QUAD_BIAS ||
            (must_be_real && !quad_is_zero(expansion[i].im))) {
            nb_explain(error, "its entry (%" PRId64 ", %" PRId64 ") is not a finite %snumber",
                       row + 1, column + 1, must_be_real ? "real " : "");
            return nb_blame(error, nb_fault_in_entries(symbol), symbol->spec);
        }
    }
    return NB_OK;
}

nb_error nb_name_kinds(uint32_t kinds) {
    static const char *const names[] = {"complex entries", "blocks", "changed corners",
                                        "entries with no pattern"};
    nb_error text = {""};
    for (size_t i = 0; i < NB_LENGTH(names); i++) {
        if ((kinds & (uint32_t)NB_COMPLEX << i) != 0) {
            nb_append(&text, "%s%s", text.message[0] != '\0' ? " and " : "", names[i]);
        }
    }
    return text;
}
