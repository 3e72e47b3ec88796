/* A formula in t on [0, pi], extended evenly. Unless it is a cosine polynomial, the host integrates
 * its coefficients. */
#include "angular.h"
#include "mirror.h"

static nb_status examine(const nb_host *host, nb_symbol_instance *instance, nb_error *error) {
    (void)error;
    static const char advice[] = "the formula is not even, and expr: mirrors it from [0, pi]; "
                                 "circle: takes it on all of (-pi, pi]";
    const angular *own = instance->state;
    if (own->band.is_even) {
        return NB_OK;
    }
    instance->bandwidth = NB_DENSE;
    const mirror_loss loss = own->band.degree != NB_DENSE && !own->f.uses_n
                                 ? LOSES_PERIODIC_PART
                                 : mirror_examine(&own->f);
    if (loss == LOSES_PERIODIC_PART) {
        host->warn(host, advice);
    } else if (loss == LOSES_OTHER_HALF) {
        snprintf(instance->note, sizeof instance->note, "%s", advice);
    }
    return NB_OK;
}

static nb_status open_expr(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                           nb_error *error) {
    return angular_open(IN_ANGLES, examine, host, arguments, instance, error);
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_SYMBOL_PLUGIN("expr", NASBENCH_VERSION,
                                   "a formula in t on [0, pi]; it may use h and n"),
        .usage = "expr:FORMULA",
        .example = "(2-2*cos(t))^2+h*cos(t)",
        .open = open_expr,
        ANGULAR_PARTS,
    };
    return &symbol.plugin;
}
