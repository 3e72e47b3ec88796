/* A real formula in t on (-pi, pi]. Unless it is even, its matrix is complex. */
#include "angular.h"
#include "parity.h"

#include <nasbench/extensions.h>

enum {
    SAMPLES = 64,
    SOME_ORDER = 1000
};

/* The host's integrals find what lies between these samples. */
static nb_status require_real(const angular *own, nb_error *error) {
    acb_ptr t = _acb_vec_init(2);
    acb_ptr value = t + 1;
    bool is_real = own->band.degree == NB_DENSE || own->f.uses_n || own->band.is_real;
    for (int i = 0; is_real && formula_is_complex(&own->f) && i < SAMPLES; i++) {
        nb_ball_set(acb_realref(t), NB_PI * (2 * (i + 0.47) / SAMPLES - 1), 0);
        formula_evaluate(&own->f, SOME_ORDER, t, NB_BALL_BITS, value);
        is_real = !acb_is_finite(value) || arb_contains_zero(acb_imagref(value));
    }
    _acb_vec_clear(t, 2);
    return is_real ? NB_OK
                   : NB_FAIL(error, NB_BAD_INPUT,
                             "the matrix is not Hermitian: the formula's values are not real");
}

static nb_status examine(const nb_host *host, nb_symbol_instance *instance, nb_error *error) {
    (void)host;
    angular *own = instance->state;
    own->is_even = own->band.is_even || parity_is_even(&own->f);
    return require_real(own, error);
}

static nb_status open_circle(const nb_host *host, const char *arguments,
                             nb_symbol_instance *instance, nb_error *error) {
    return angular_open(ON_CIRCLE, examine, host, arguments, instance, error);
}

static void describe(const void *state, nb_pattern *pattern) {
    pattern->kinds = ((const angular *)state)->is_even ? 0 : NB_COMPLEX;
}

static void entry(const void *state, int64_t n, int64_t row, int64_t column, int parts,
                  nb_complex *expansion) {
    nb_real real[NB_MAX_PARTS];
    nb_real imaginary[NB_MAX_PARTS];
    angular_expand(state, n, row - column, parts, real, imaginary);
    for (int i = 0; i < parts; i++) {
        expansion[i] = (nb_complex){real[i], imaginary[i]};
    }
}

static const void *extension(const char *name) {
    static const nb_patterned patterned = {sizeof patterned, describe, entry};
    static const nb_whole_circle circle = {sizeof circle, angular_value, angular_enclose};
    if (strcmp(name, NB_WHOLE_CIRCLE) == 0) {
        return &circle;
    }
    return strcmp(name, NB_PATTERNED) == 0 ? &patterned : NULL;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_symbol symbol = {
        .plugin = NB_EXTENDED_SYMBOL(extension, "circle", NASBENCH_VERSION,
                                     "a real formula in t on (-pi, pi]; it may use h, n and i"),
        .usage = "circle:FORMULA",
        .example = "2-2*cos(t)+sin(t)",
        .open = open_circle,
        ANGULAR_PARTS,
    };
    return &symbol.plugin;
}
