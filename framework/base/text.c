#include "base/text.h"

#include "base/array.h"

#include <string.h>
#include <strings.h>

void nb_append(nb_error *error, const char *format, ...) {
    const size_t used = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): va_start is just above */
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    va_end(arguments);
}

nb_status nb_blame(nb_error *error, nb_status status, const char *subject) {
    enum {
        LONGEST = 100
    };
    if (status != NB_OK) {
        const nb_error cause = *error;
        nb_explain(error, "%.*s%s: %s", LONGEST, subject, strlen(subject) > LONGEST ? "..." : "",
                   cause.message);
    }
    return status;
}

bool nb_ends_with(const char *text, const char *ending) {
    return strlen(text) >= strlen(ending) &&
           strcasecmp(text + strlen(text) - strlen(ending), ending) == 0;
}

nb_phrase nb_duration(double seconds) {
    static const struct {
        double seconds, from;
        const char *name;
    } units[] = {{1e-9, 0, "ns"},    {1e-6, 1, "us"},       {1e-3, 1, "ms"},
                 {1, 1, "s"},        {60, 2, "minutes"},    {3600, 2, "hours"},
                 {86400, 2, "days"}, {31557600, 2, "years"}};
    size_t unit = NB_LENGTH(units) - 1;
    while (unit > 0 && seconds < 0.9995 * units[unit].from * units[unit].seconds) {
        unit--;
    }
    nb_phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%.3g %s", seconds / units[unit].seconds,
             units[unit].name);
    return phrase;
}
