#include "base/text.h"

#include "base/array.h"

#include <ctype.h>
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

enum {
    LONGEST_WORD = 24
};

/* Insertions, deletions, changes and swaps of neighbours, whatever the case. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    int64_t d[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t k = 0; k <= b_length; k++) {
            if (i == 0 || k == 0) {
                d[i][k] = (int64_t)(i + k);
                continue;
            }
            const bool differ =
                tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[k - 1]);
            d[i][k] = nb_min(d[i - 1][k - 1] + differ, nb_min(d[i - 1][k], d[i][k - 1]) + 1);
            if (i > 1 && k > 1 && strncasecmp(a + i - 1, b + k - 2, 1) == 0 &&
                strncasecmp(a + i - 2, b + k - 1, 1) == 0) {
                d[i][k] = nb_min(d[i][k], d[i - 2][k - 2] + 1);
            }
        }
    }
    return (size_t)d[a_length][b_length];
}

void nb_guess_try(nb_guess *guess, const char *name) {
    const size_t length = strlen(name);
    if (guess->length > LONGEST_WORD || length > LONGEST_WORD) {
        return;
    }
    const size_t shorter = length < guess->length ? length : guess->length;
    const size_t distance = edit_distance(guess->word, guess->length, name, length);
    const bool begins_alike = shorter >= 3 && strncasecmp(guess->word, name, shorter) == 0;
    const bool is_near = distance <= (shorter > 4 ? 2U : 1U) && distance < guess->length;
    if ((is_near || begins_alike) && (guess->best == NULL || distance < guess->distance)) {
        guess->best = name;
        guess->distance = distance;
    }
}

void nb_append_guess(nb_error *error, const nb_guess *guess, const char *prefix) {
    if (guess->best != NULL) {
        nb_append(error, " (did you mean %s%s?)", prefix, guess->best);
    }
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
