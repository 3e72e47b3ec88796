#include "cli/command.h"
#include "load/method_spec.h"
#include "report/escape.h"

static void write_entry(FILE *out, int indent, const char *name, const char *summary) {
    const int padding = 28 - indent - (int)nb_text_width(name);
    fprintf(out, "%*s", indent, "");
    nb_write_escaped(out, NB_PLAIN, name);
    fprintf(out, "%*s", padding > 1 ? padding : 1, "");
    nb_write_folded(out, 28, summary != NULL ? summary : "");
}

static void write_method(FILE *out, const nb_method *method) {
    char text[128];
    snprintf(text, sizeof text, method->levels > 0 ? "%s (levels 1..%d)" : "%s",
             method->plugin.name, method->levels);
    write_entry(out, 2, text, method->plugin.summary);
    for (size_t i = 0; i < nb_parameter_count(method); i++) {
        const nb_parameter *parameter = &method->parameters[i];
        snprintf(text, sizeof text, ":%s=%s", parameter->name,
                 parameter->fallback != NULL ? parameter->fallback : "");
        write_entry(out, 4, text, parameter->summary);
    }
}

nb_status nb_list_command(const nb_invocation *invocation, nb_error *error) {
    (void)error;
    const nb_loaded *first = invocation->session->registry->first;
    fputs("Symbols:\n", invocation->out);
    for (const nb_loaded *loaded = first; loaded != NULL; loaded = loaded->next) {
        if (loaded->plugin.kind == NB_KIND_SYMBOL) {
            const char *usage = loaded->symbol.usage;
            write_entry(invocation->out, 2, usage != NULL ? usage : loaded->plugin.name,
                        loaded->plugin.summary);
        }
    }
    fputs("\nMethods:\n", invocation->out);
    for (const nb_loaded *loaded = first; loaded != NULL; loaded = loaded->next) {
        if (loaded->plugin.kind == NB_KIND_METHOD) {
            write_method(invocation->out, &loaded->method);
        }
    }
    return NB_OK;
}
