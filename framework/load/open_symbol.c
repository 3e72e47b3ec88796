#include "load/open_symbol.h"

#include "base/text.h"

#include <stdlib.h>

static nb_status find_ratio(nb_open_symbol *symbol, nb_error *error) {
    nb_rational rational;
    if (!nb_copy_extension(&symbol->parts.plugin, NB_RATIONAL, &rational, sizeof rational)) {
        return NB_OK;
    }
    if (rational.degrees == NULL || rational.expand == NULL) {
        return NB_FAIL(error, NB_FAILED, "its extension " NB_RATIONAL " is incomplete");
    }
    int64_t degrees[2] = {NB_DENSE, NB_DENSE};
    if (symbol->instance.bandwidth == NB_DENSE) {
        rational.degrees(symbol->instance.state, &degrees[0], &degrees[1]);
    }
    symbol->rational = degrees[0] >= 0 && degrees[1] >= 0 ? rational : (nb_rational){0};
    return NB_OK;
}

static nb_status find_pattern(nb_open_symbol *symbol, nb_error *error) {
    const int64_t bandwidth = symbol->instance.bandwidth;
    const nb_pattern plain = {.size = sizeof plain, .period = 1, .reach = bandwidth, .residue = -1};
    nb_pattern *p = &symbol->pattern;
    *p = plain;
    nb_patterned patterned;
    if (!nb_copy_extension(&symbol->parts.plugin, NB_PATTERNED, &patterned, sizeof patterned)) {
        return find_ratio(symbol, error);
    }
    if (patterned.describe == NULL || patterned.entry == NULL) {
        return NB_FAIL(error, NB_FAILED, "its extension " NB_PATTERNED " is incomplete");
    }
    patterned.describe(symbol->instance.state, p);
    const uint32_t evident =
        (p->period > 1 ? NB_BLOCKS : 0U) |
        (p->corners[0] > 0 || p->corners[1] > 0 || (p->seam > 0 && (p->kinds & NB_IRREGULAR) == 0)
             ? NB_CORNERS
             : 0U);
    if ((p->kinds & ~(uint32_t)(NB_COMPLEX | NB_IRREGULAR)) != evident || p->seam < 0 ||
        p->period < 1 || p->corners[0] < 0 || p->corners[1] < 0 || p->residue >= p->period ||
        (p->reach < 0) != (bandwidth < 0)) {
        return NB_FAIL(error, NB_FAILED, "the plugin gave a pattern that contradicts itself");
    }
    if (p->kinds == 0) {
        *p = plain;
    } else {
        symbol->patterned = patterned;
    }
    return NB_OK;
}

static nb_status find_circle(nb_open_symbol *symbol, nb_error *error) {
    if (symbol->pattern.kinds != NB_COMPLEX || symbol->instance.bandwidth != NB_DENSE ||
        !nb_copy_extension(&symbol->parts.plugin, NB_WHOLE_CIRCLE, &symbol->circle,
                           sizeof symbol->circle)) {
        return NB_OK;
    }
    if (symbol->circle.value == NULL || symbol->circle.enclose == NULL) {
        return NB_FAIL(error, NB_FAILED, "its extension " NB_WHOLE_CIRCLE " is incomplete");
    }
    symbol->integrals = calloc(1, sizeof *symbol->integrals);
    if (symbol->integrals == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    pthread_mutex_init(&symbol->integrals->lock, NULL);
    return NB_OK;
}

static nb_status leave_out_parts(nb_open_symbol *symbol, nb_error *error) {
    nb_symbol *parts = &symbol->parts;
    NB_TRY(find_pattern(symbol, error));
    NB_TRY(find_circle(symbol, error));
    const uint32_t left_out = nb_is_patterned(symbol) ? UINT32_MAX : symbol->instance.left_out;
    parts->value = left_out & NB_PART_VALUE ? NULL : parts->value;
    parts->coefficients = left_out & NB_PART_COEFFICIENTS ? NULL : parts->coefficients;
    parts->inverse = left_out & NB_PART_INVERSE ? NULL : parts->inverse;
    parts->phase = left_out & NB_PART_PHASE ? NULL : parts->phase;
    parts->powers = left_out & NB_PART_POWERS ? NULL : parts->powers;
    parts->enclose = left_out & NB_PART_ENCLOSE ? NULL : parts->enclose;
    parts->expansions = left_out & NB_PART_EXPANSIONS ? NULL : parts->expansions;
    if (parts->value == NULL && parts->coefficients == NULL && !nb_is_patterned(symbol)) {
        return NB_FAIL(error, NB_FAILED, "the plugin left out both value and coefficients");
    }
    if (symbol->instance.bandwidth < NB_DENSE) {
        return NB_FAIL(error, NB_FAILED, "the plugin gave a negative bandwidth");
    }
    return NB_OK;
}

/* As in fl:2,fl:3 */
static bool lists_symbols(const nb_registry *registry, const char *spec) {
    for (const char *comma = strchr(spec, ','); comma != NULL; comma = strchr(comma + 1, ',')) {
        const nb_loaded *loaded = NULL;
        const char *arguments = NULL;
        nb_error ignored;
        if (nb_registry_find(registry, NB_KIND_SYMBOL, comma + 1 + (comma[1] == ' '), &loaded,
                             &arguments, &ignored) == NB_OK) {
            return true;
        }
    }
    return false;
}

static nb_status open_spec(const char *spec, nb_open_symbol *symbol, nb_error *error) {
    nb_session *session = symbol->session;
    const nb_loaded *loaded = NULL;
    const char *arguments = NULL;
    nb_status status =
        nb_registry_find(session->registry, NB_KIND_SYMBOL, spec, &loaded, &arguments, error);
    if (status != NB_OK) {
        return status;
    }
    if (loaded->symbol.open != NULL) {
        nb_explain(error, "it refuses these arguments");
        status = loaded->symbol.open(&session->host, arguments, &symbol->instance, error);
    } else if (*arguments != '\0') {
        status = NB_FAIL(error, NB_BAD_INPUT, "it takes no arguments");
    }
    if (status == NB_OK) {
        symbol->parts = loaded->symbol;
        status = leave_out_parts(symbol, error);
    }
    if (status == NB_BAD_INPUT && lists_symbols(session->registry, spec)) {
        nb_explain(error, "this is several symbols; give each its own --symbol");
    }
    return nb_blame(error, status, spec);
}

/* By the first symbol that takes arrays. */
static nb_status open_array(const nb_array *array, nb_open_symbol *symbol, nb_error *error) {
    for (const nb_loaded *loaded = symbol->session->registry->first; loaded != NULL;
         loaded = loaded->next) {
        nb_arrays arrays;
        nb_copy_extension(&loaded->plugin, NB_ARRAYS, &arrays, sizeof arrays);
        if (loaded->plugin.kind == NB_KIND_SYMBOL && arrays.open != NULL) {
            NB_TRY(arrays.open(&symbol->session->host, array, &symbol->instance, error));
            symbol->parts = loaded->symbol;
            return leave_out_parts(symbol, error);
        }
    }
    return NB_FAIL(error, NB_BAD_INPUT, "no symbol that is loaded takes arrays");
}

nb_status nb_symbol_open(nb_session *session, nb_source source, nb_open_symbol *symbol,
                         nb_error *error) {
    *symbol = (nb_open_symbol){.session = session,
                               .spec = strdup(source.spec),
                               .instance = {.size = sizeof symbol->instance,
                                            .bandwidth = NB_DENSE,
                                            .asked_order = source.asked_order,
                                            .suits_any_method = source.suits_any_method,
                                            .wraps = source.wraps}};
    if (symbol->spec == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    return source.array != NULL
               ? nb_blame(error, open_array(source.array, symbol, error), source.spec)
               : open_spec(source.spec, symbol, error);
}

void nb_symbol_close(nb_open_symbol *symbol) {
    if (symbol->parts.close != NULL) {
        symbol->parts.close(symbol->instance.state);
    }
    if (nb_is_on_circle(symbol)) {
        pthread_mutex_destroy(&symbol->integrals->lock);
        free(symbol->integrals->parts);
        free(symbol->integrals);
    }
    free(symbol->spec);
    *symbol = (nb_open_symbol){0};
}
