#ifndef TESTS_SUPPORT_UNIT_H
#define TESTS_SUPPORT_UNIT_H

#include "base/array.h"
#include "evaluate/host.h"

/* cmocka.h needs these first. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* As a group's set-up and tear-down, these make *state a session with the built-in plugins. */
static inline int open_session(void **state) {
    nb_error error;
    *state = nb_session_new();
    return *state != NULL && nb_registry_scan(*state, NULL, 0, &error) == NB_OK ? 0 : -1;
}

static inline int close_session(void **state) {
    nb_session_free(*state);
    return 0;
}

#endif
