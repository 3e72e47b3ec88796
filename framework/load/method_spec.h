/* A method with its settings, from a text such as NAS:n1=200:alpha=6. */
#ifndef NB_LOAD_METHOD_SPEC_H
#define NB_LOAD_METHOD_SPEC_H

#include "load/registry.h"

typedef struct nb_method_spec {
    const nb_method *method;
    nb_setting *settings;
    int levels;
    char *label;   /* what :name= gives; else the plugin's own name, then the parameters as typed */
    char *storage; /* of the text settings */
} nb_method_spec;

/* Whatever the outcome, the caller frees the spec. */
nb_status nb_method_spec_parse(const nb_registry *registry, const char *text, nb_method_spec *spec,
                               nb_error *error);
/* Lets the plugin check the settings and fix its levels. This runs its code; parsing does not. */
nb_status nb_method_spec_configure(nb_method_spec *spec, nb_error *error);
nb_status nb_method_spec_check_level(const nb_method_spec *spec, int64_t level, nb_error *error);
/* Every parameter, defaults included. The caller frees it; null if memory runs out. */
char *nb_method_spec_describe(const nb_method_spec *spec);
void nb_method_spec_free(nb_method_spec *spec);

size_t nb_parameter_count(const nb_method *method);

#endif
