/* The fourth difference, by its coefficients. */
#include <nasbench/plugin.h>

static nb_status open_frozen(const nb_host *host, const char *arguments,
                             nb_symbol_instance *instance, nb_error *error) {
    static nb_real column[] = {6, -4, 1};
    if (*arguments != '\0') {
        return NB_FAIL(error, NB_BAD_INPUT, "no arguments, please");
    }
    host->warn(host, "this symbol is frozen");
    instance->state = column;
    instance->bandwidth = 2;
    return NB_OK;
}

static void coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    for (int64_t k = 0; k < count; k++) {
        a[k] = ((const nb_real *)state)[k];
    }
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {.plugin = NB_SYMBOL_PLUGIN("frozen", "1", "built on ABI 1"),
                                     .open = open_frozen,
                                     .coefficients = coefficients};
    return &symbol.plugin;
}
