/* The conformance suite. Each check runs in a worker of its own, and returns NB_NOT_APPLICABLE if
 * the plugin makes no claim for it to test. */
#ifndef NB_CHECK_CHECK_H
#define NB_CHECK_CHECK_H

#include "base/session.h"

typedef struct nb_candidate {
    nb_session *session;
    const char *spec;           /* the plugin with its arguments */
    const char *const *symbols; /* that a method is tried on */
    size_t symbol_count;
} nb_candidate;

/* A list of these ends with a null name. */
typedef struct nb_check {
    const char *name;
    nb_status (*run)(const nb_candidate *candidate, nb_error *error);
} nb_check;

nb_status nb_check_pattern(const nb_candidate *candidate, nb_error *error);
nb_status nb_check_rational(const nb_candidate *candidate, nb_error *error);
nb_status nb_check_vectors(const nb_candidate *candidate, nb_error *error);

extern const nb_check nb_symbol_checks[];
extern const nb_check nb_method_checks[];

enum {
    NB_GUARD_BYTES = 4096
};

/* A buffer with a known pattern before, in and after it. A worker does not free it. */
void *nb_guarded_new(size_t size);
bool nb_guards_hold(const void *buffer, size_t size);

#endif
