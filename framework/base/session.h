/* What all the work of one command, or of one library plan, has in common. */
#ifndef NB_BASE_SESSION_H
#define NB_BASE_SESSION_H

#include "base/call.h"
#include "base/clock.h"
#include "base/parallel.h"
#include "base/shelf.h"

#include <nasbench/plugin.h>

#include <limits.h>
#include <stdatomic.h>

struct nb_session {
    nb_host host;
    struct nb_registry *registry;
    nb_shelf *shelf;
    char cache_folder[PATH_MAX]; /* empty for no cache */
    int threads;
    /* The time that shared results took where they were made, so that each user is charged. */
    atomic_llong borrowed_nanoseconds;
    /* The time spent on tables of eta, which later rows use again. */
    atomic_llong table_nanoseconds;
    /* For the activity last named through host.progress; either may be null. */
    void (*expect)(double seconds);
    void (*advance)(double share); /* of the whole command */
    double announced_at;
    /* Null, or told of a quicker way before long work. */
    void (*notice)(void *context, const char *message);
    void *notice_context;
    /* Null, or a flag that the user may set from another thread. */
    const volatile int *interrupt;
    void *owner; /* for whoever has set host.warn */
};

static inline void nb_session_borrow(nb_session *session, double seconds) {
    atomic_fetch_add(&session->borrowed_nanoseconds, (long long)(seconds * 1e9));
}

/* Names long work, with the rough time that it will take. */
static inline void nb_session_announce(nb_session *session, const char *activity, double seconds) {
    session->host.progress(&session->host, activity);
    if (session->expect != NULL) {
        session->announced_at = nb_now();
        session->expect(seconds);
    }
}

/* Long work asks this between its steps, which is also where a fork may happen. */
static inline bool nb_session_is_interrupted(const nb_session *session) {
    nb_call_yield();
    return nb_program_is_ending() || (session->interrupt != NULL &&
                                      __atomic_load_n(session->interrupt, __ATOMIC_RELAXED) != 0);
}

static inline nb_status nb_session_check(const nb_session *session, nb_error *error) {
    return nb_session_is_interrupted(session) ? NB_FAIL(error, NB_FAILED, "interrupted") : NB_OK;
}

static inline void nb_session_advance(const nb_session *session, double share) {
    if (session->advance != NULL) {
        session->advance(share);
    }
}

static inline void nb_session_notice(const nb_session *session, const char *message) {
    if (session->notice != NULL) {
        session->notice(session->notice_context, message);
    }
}

/* Wall time, plus what the shared results that were used in it took to make. */
static inline double nb_charged_clock(const nb_session *session) {
    return nb_now() + 1e-9 * (double)session->borrowed_nanoseconds;
}

#define NB_WARN(session, ...)                                                                      \
    do {                                                                                           \
        nb_error warning;                                                                          \
        nb_explain(&warning, __VA_ARGS__);                                                         \
        (session)->host.warn(&(session)->host, warning.message);                                   \
    } while (0)

#endif
