#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "base/must.h"
#include "evaluate/host.h"

#include <stdlib.h>

int LLVMFuzzerInitialize(int *count, char ***words);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool holds) {
    if (!holds) {
        abort();
    }
}

/* With a NUL after it. The caller frees it. */
static inline char *text_of(const uint8_t *data, size_t size) {
    return memcpy(nb_must_allocate(size + 1, 1), data, size);
}

/* Plugins must be loaded before fuzzing starts, or libFuzzer does not see their coverage. */
static inline nb_session *session_with_plugins(void) {
    nb_session *session = nb_session_new();
    nb_error error;
    require(session != NULL && nb_registry_scan(session, NULL, 0, &error) == NB_OK);
    return session;
}

/* Defines `session`, whose plugins read files through the given function. */
#define FUZZ_SESSION(reader)                                                                       \
    static nb_session *session;                                                                    \
    /* NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer's signature */                   \
    int LLVMFuzzerInitialize(int *count, char ***words) {                                          \
        (void)count;                                                                               \
        (void)words;                                                                               \
        session = session_with_plugins();                                                          \
        session->host.read_input = (reader);                                                       \
        return 0;                                                                                  \
    }

#endif
