/* A chain with the bonds 1, i/2, 1, ... and 3 in its first corner, with the one fault that FAULT
 * names. */
#include <nasbench/extensions.h>

#include <string.h>

static bool has(const char *fault) {
    return strcmp(&FAULT[strlen("pattern_")], fault) == 0;
}

static nb_status open_symbol(const nb_host *host, const char *arguments,
                             nb_symbol_instance *instance, nb_error *error) {
    (void)host;
    (void)arguments;
    (void)error;
    instance->bandwidth = 1;
    return NB_OK;
}

static void describe(const void *state, nb_pattern *pattern) {
    (void)state;
    pattern->kinds = NB_BLOCKS | (has("real") ? 0 : NB_COMPLEX) | (has("corner") ? 0 : NB_CORNERS);
    pattern->period = has("period") ? 3 : 2;
    pattern->reach = has("reach") ? 0 : 1;
    pattern->corners[0] = has("corner") ? 0 : 1;
}

static void entry(const void *state, int64_t n, int64_t row, int64_t column, int parts,
                  nb_complex *expansion) {
    (void)state;
    (void)n;
    const nb_complex bond = column % 2 == 0 ? (nb_complex){1, 0} : (nb_complex){0, 0.5};
    expansion[0] = row > column ? bond : (nb_complex){row == 0 ? 3 : 0, 0};
    if (has("parts") && parts > 1) {
        expansion[1].re = 1e-15;
    }
}

static const void *extension(const char *name) {
    static const nb_patterned patterned = {sizeof patterned, describe, entry};
    return strcmp(name, NB_PATTERNED) == 0 ? &patterned : NULL;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {.plugin = NB_EXTENDED_SYMBOL(extension, "bonds", "1", FAULT),
                                     .open = open_symbol};
    return &symbol.plugin;
}
