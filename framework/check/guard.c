#include "base/must.h"
#include "check/check.h"

/* As a double and as a binary128, this reads as NaN, so an entry that was left out shows too. */
enum {
    PATTERN = 0xFF
};

void *nb_guarded_new(size_t size) {
    const size_t whole = size + (size_t)2 * NB_GUARD_BYTES;
    return (char *)memset(nb_must_allocate(whole, 1), PATTERN, whole) + NB_GUARD_BYTES;
}

bool nb_guards_hold(const void *buffer, size_t size) {
    const unsigned char *start = buffer;
    for (size_t i = 0; i < NB_GUARD_BYTES; i++) {
        if (*(start - 1 - i) != PATTERN || start[size + i] != PATTERN) {
            return false;
        }
    }
    return true;
}
