#ifndef NB_BASE_TEXT_H
#define NB_BASE_TEXT_H

#include <nasbench/plugin.h>

/* Adds to the end of a message. */
__attribute__((format(printf, 2, 3))) void nb_append(nb_error *error, const char *format, ...);
/* Puts "subject: " before a message, shortening a long subject. Returns the status. */
nb_status nb_blame(nb_error *error, nb_status status, const char *subject);
bool nb_ends_with(const char *text, const char *ending);

/* Finds the name that a mistyped word was meant to be. Start it zeroed but for the word. */
typedef struct nb_guess {
    const char *word;
    size_t length; /* of the word */
    const char *best;
    size_t distance;
} nb_guess;

void nb_guess_try(nb_guess *guess, const char *name);
/* Adds " (did you mean PREFIXNAME?)" if a name was near enough. */
void nb_append_guess(nb_error *error, const nb_guess *guess, const char *prefix);

typedef struct nb_phrase {
    char text[48];
} nb_phrase;

/* "3.2 ms", "41 minutes", "12 years" */
nb_phrase nb_duration(double seconds);

#endif
