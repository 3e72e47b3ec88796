#include "sweep/results.h"

#include "base/must.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *nb_row_status_name(nb_row_status status) {
    static const char *const names[] = {"ok", "skipped", "failed", "timeout"};
    return names[status];
}

nb_row_status nb_row_status_of(nb_status status) {
    if (status == NB_OK) {
        return NB_ROW_OK;
    }
    return status == NB_NOT_APPLICABLE ? NB_ROW_SKIPPED : NB_ROW_FAILED;
}

bool nb_is_below_reference(const nb_measures *measures) {
    return measures->max_abs_error < 2 * measures->reference_error;
}

nb_measures nb_unknown_measures(void) {
    return (nb_measures){.max_abs_error = NAN,
                         .normalized_error = NAN,
                         .max_rel_error = NAN,
                         .order = NAN,
                         .reference_error = NAN,
                         .reference_rel_error = NAN,
                         .setup_seconds = NAN,
                         .eval_seconds = NAN,
                         .eval_spread_seconds = NAN,
                         .largest_eigenvalue = NAN};
}

void nb_versions_add(nb_versions *versions, const char *name, const char *version) {
    for (size_t i = 0; i < versions->count; i++) {
        if (strcmp(versions->items[i].name, name) == 0) {
            return;
        }
    }
    versions->items = nb_must_resize(versions->items, versions->count + 1, sizeof(nb_version));
    versions->items[versions->count++] = (nb_version){nb_must_copy(name), nb_must_copy(version)};
}

static void free_versions(const nb_versions *versions) {
    for (size_t i = 0; i < versions->count; i++) {
        free(versions->items[i].name);
        free(versions->items[i].version);
    }
    free(versions->items);
}

void nb_results_free(nb_results *results) {
    for (size_t i = 0; i < results->count; i++) {
        const nb_record *record = &results->records[i];
        free(record->symbol);
        free(record->method);
        free(record->parameters);
        free(record->reason);
        free(record->curve);
    }
    while (results->portraits != NULL) {
        nb_portrait *portrait = results->portraits;
        results->portraits = portrait->next;
        free(portrait->symbol);
        free(portrait);
    }
    free(results->records);
    free_versions(&results->plugins);
    free_versions(&results->libraries);
    free(results->nasbench_version);
    free(results->command);
    free(results->cpu);
    free(results->kernel);
    free(results->reference);
    free(results->precision);
    free(results->precond);
    free(results->index);
    *results = (nb_results){0};
}
