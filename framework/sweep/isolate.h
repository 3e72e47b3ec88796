/* Runs plugin code in a forked worker, so that a crash or a hang costs only that work. */
#ifndef NB_SWEEP_ISOLATE_H
#define NB_SWEEP_ISOLATE_H

#include "sweep/results.h"

#include <nasbench/plugin.h>

enum {
    NB_MAX_MESSAGE = 1 << 16
};

typedef struct nb_isolated {
    /* Runs in the worker. */
    void (*work)(void *context);
    /* Runs in the caller, for each message. */
    void (*receive)(void *context, const void *message, size_t size);
    void *context;
    double timeout; /* seconds from one message to the next; 0 for none */
} nb_isolated;

/* NB_ROW_OK if the work returned. No process that it started is left running. */
nb_row_status nb_isolate(const nb_isolated *job, nb_error *reason);

/* For the worker. */
void nb_send(const void *message, size_t size);
/* For the worker: fails if anything was written to stdout since the last call. */
nb_status nb_require_silence(nb_error *error);

typedef nb_status nb_inquiry(const void *context, void *answer, nb_error *error);

/* One call in a worker. `answer` goes in and comes back as `size` plain bytes. If the worker is
 * lost, the status is NB_FAILED and *fate, unless null, says how. */
nb_status nb_ask_worker(nb_inquiry *inquiry, const void *context, void *answer, size_t size,
                        double timeout, nb_row_status *fate, nb_error *error);

/* nb_registry.probe */
nb_status nb_probe_plugin(const char *path, nb_error *error);

/* Makes SIGINT, SIGTERM and SIGHUP end the workers and not the driver, which can then report. */
void nb_catch_interrupts(void);
/* The signal that was caught, or 0. */
int nb_interrupted(void);

#endif
