#include "load/method_spec.h"

#include "base/text.h"
#include "load/script_spec.h"

#include <nasbench/number.h>

#include <inttypes.h>
#include <strings.h>

size_t nb_parameter_count(const nb_method *method) {
    size_t count = 0;
    while (method->parameters != NULL && method->parameters[count].name != NULL) {
        count++;
    }
    return count;
}

/* Every method has it, unless it has its own of that name. */
static const nb_parameter naming = {.name = "name", .kind = NB_PARAMETER_TEXT};

/* The parameter whose "name=" starts the text, or null. */
static const nb_parameter *parameter_at(const nb_method *method, const char *text) {
    for (size_t i = 0; i < nb_parameter_count(method); i++) {
        const size_t length = strlen(method->parameters[i].name);
        if (strncasecmp(text, method->parameters[i].name, length) == 0 && text[length] == '=') {
            return &method->parameters[i];
        }
    }
    return strncasecmp(text, "name=", strlen("name=")) == 0 ? &naming : NULL;
}

static nb_status set(const nb_parameter *parameter, const char *text, nb_setting *setting,
                     nb_error *error) {
    *setting = (nb_setting){.present = true, .text = text};
    if (parameter->kind == NB_PARAMETER_TEXT) {
        return NB_OK;
    }
    const bool whole = parameter->kind == NB_PARAMETER_INTEGER;
    nb_real value = 0;
    if (!nb_parse_numbers(text, 1, &value) || (double)value < parameter->least ||
        (double)value > parameter->most ||
        (whole && (value != floorq(value) || fabsq(value) > INT64_MAX))) {
        return NB_FAIL(error, NB_BAD_INPUT, "%s must be a %snumber from %g to %g, not '%.60s'",
                       parameter->name, whole ? "whole " : "", parameter->least, parameter->most,
                       text);
    }
    setting->number = (double)value;
    setting->integer = whole ? (int64_t)value : 0;
    return NB_OK;
}

static nb_status unknown_parameter(const nb_method *method, const char *text, nb_error *error) {
    const size_t count = nb_parameter_count(method);
    const size_t length = strcspn(text, ":");
    nb_guess guess = {.word = text, .length = strcspn(text, ":=")};
    for (size_t i = 0; i < count; i++) {
        nb_guess_try(&guess, method->parameters[i].name);
    }
    nb_explain(error, "unknown parameter '%.*s'", length < 60 ? (int)length : 60, text);
    nb_append_guess(error, &guess, "");
    nb_append(error, "; it takes %s", count == 0 ? "none but name" : "NAME=VALUE for");
    for (size_t i = 0; i < count; i++) {
        nb_append(error, "%s %s", i == 0 ? "" : ",", method->parameters[i].name);
    }
    nb_append(error, "%s", count == 0 ? "" : ", name");
    return NB_BAD_INPUT;
}

/* Quotes keep a comma in it. */
static nb_status take_name(nb_method_spec *spec, const char *name, nb_error *error) {
    const size_t length = strlen(name);
    const size_t quotes = length > 1 && strchr("'\"", *name) != NULL && name[length - 1] == *name;
    free(spec->label);
    spec->label = strndup(name + quotes, length - 2 * quotes);
    if (spec->label == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    return *nb_skip_blanks(spec->label) != '\0'
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT, "name must not be empty");
}

static nb_status read_settings(nb_method_spec *spec, nb_error *error) {
    const nb_method *method = spec->method;
    nb_setting name = {0};
    for (char *rest = spec->storage; *rest != '\0';) {
        const nb_parameter *parameter = parameter_at(method, rest);
        if (parameter == NULL) {
            return unknown_parameter(method, rest, error);
        }
        nb_setting *setting =
            parameter == &naming ? &name : &spec->settings[parameter - method->parameters];
        if (setting->present) {
            return NB_FAIL(error, NB_BAD_INPUT, "%s is given twice", parameter->name);
        }
        char *value = rest + strlen(parameter->name) + 1;
        char *end = strchrnul(value, ':');
        /* A text may hold colons: it runs up to the next parameter. */
        while (parameter->kind == NB_PARAMETER_TEXT && *end == ':' &&
               parameter_at(method, end + 1) == NULL) {
            end = strchrnul(end + 1, ':');
        }
        rest = end + (*end == ':');
        *end = '\0';
        NB_TRY(set(parameter, value, setting, error));
    }
    for (size_t i = 0; i < nb_parameter_count(method); i++) {
        const nb_parameter *parameter = &method->parameters[i];
        if (!spec->settings[i].present && parameter->fallback != NULL) {
            NB_TRY(set(parameter, parameter->fallback, &spec->settings[i], error));
        }
    }
    return name.present ? take_name(spec, name.text, error) : NB_OK;
}

nb_status nb_method_spec_parse(const nb_registry *registry, const char *text, nb_method_spec *spec,
                               nb_error *error) {
    *spec = (nb_method_spec){0};
    const nb_loaded *loaded = NULL;
    const char *arguments = NULL;
    const bool is_file = nb_names_script(text);
    NB_TRY(nb_registry_find(registry, NB_KIND_METHOD, is_file ? NB_SCRIPT_METHOD : text, &loaded,
                            &arguments, error));
    const char *name = loaded->plugin.name;
    spec->method = &loaded->method;
    spec->levels = spec->method->levels;
    spec->settings = calloc(nb_parameter_count(spec->method) + 1, sizeof *spec->settings);
    if (asprintf(&spec->storage, "%s%s", is_file ? "file=" : "", is_file ? text : arguments) < 0) {
        spec->storage = NULL;
    }
    spec->label = strdup(is_file ? nb_script_label(text) : text);
    if (spec->settings == NULL || spec->storage == NULL || spec->label == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; !is_file && name[i] != '\0'; i++) {
        spec->label[i] = name[i];
    }
    return nb_blame(error, read_settings(spec, error), name);
}

nb_status nb_method_spec_configure(nb_method_spec *spec, nb_error *error) {
    if (spec->method->configure == NULL) {
        return NB_OK;
    }
    nb_explain(error, "it refuses these settings");
    return nb_blame(error, spec->method->configure(spec->settings, &spec->levels, error),
                    spec->label);
}

nb_status nb_method_spec_check_level(const nb_method_spec *spec, int64_t level, nb_error *error) {
    if (level >= 1 && level <= spec->levels) {
        return NB_OK;
    }
    nb_explain(error, "there is no level %" PRId64 "; ", level);
    nb_append(error, spec->levels > 0 ? "its levels are 1..%d" : "it has no levels", spec->levels);
    for (size_t i = 0; spec->levels > 0 && i < nb_parameter_count(spec->method); i++) {
        if (spec->settings[i].present) {
            nb_append(error, "%s%s=%s", i == 0 ? " with " : ":", spec->method->parameters[i].name,
                      spec->settings[i].text);
        }
    }
    return nb_blame(error, NB_BAD_INPUT, spec->label);
}

char *nb_method_spec_describe(const nb_method_spec *spec) {
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    if (stream == NULL) {
        return NULL;
    }
    for (size_t i = 0; i < nb_parameter_count(spec->method); i++) {
        fprintf(stream, "%s%s=%s", i == 0 ? "" : ":", spec->method->parameters[i].name,
                spec->settings[i].present ? spec->settings[i].text : "auto");
    }
    fclose(stream);
    return text;
}

void nb_method_spec_free(nb_method_spec *spec) {
    free(spec->settings);
    free(spec->label);
    free(spec->storage);
    *spec = (nb_method_spec){0};
}
