/* The symbol PLUGIN_NAME:C. As it stands, it is f = u + C u^2, with u = 2 - 2 cos(theta).
 * The host derives the matrix entries and all else from f. <nasbench/plugin.h> lists the parts
 * that a symbol may add to make that faster or more accurate. */
#include <nasbench/number.h>

static nb_status open_symbol(const nb_host *host, const char *arguments,
                             nb_symbol_instance *instance, nb_error *error) {
    (void)host;
    nb_real c = 0.5;
    if (*arguments != '\0' && !nb_parse_numbers(arguments, 1, &c)) {
        return NB_FAIL(error, NB_BAD_INPUT, "C must be a number");
    }
    instance->bandwidth = 2; /* remove this line if f is no cosine polynomial */
    return nb_keep_numbers(&c, 1, instance, error);
}

/* f on [0, pi], in binary128: use sinq, expq and their kin. Many threads call this at once. */
static nb_real value(const void *state, int64_t n, nb_real theta) {
    (void)n; /* set instance->depends_on_n if you use it */
    const nb_real c = *(const nb_real *)state;
    const nb_real u = nb_chord_squared(theta);
    return u + c * u * u;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_SYMBOL_PLUGIN("PLUGIN_NAME", "0.1", "u + C u^2, with u = 2 - 2 cos t"),
        .usage = "PLUGIN_NAME:C",
        .example = "0.5",
        .open = open_symbol,
        .close = free,
        .value = value,
    };
    return &symbol.plugin;
}
