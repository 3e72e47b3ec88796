/* Loops on a pool of threads. Unlike OpenMP's, it survives a fork, and makes do with the threads
 * that it can get. */
#ifndef NB_BASE_PARALLEL_H
#define NB_BASE_PARALLEL_H

#include <locale.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

typedef void nb_loop_body(void *context, int64_t index);

/* Runs the body for 0..count-1, begun in that order, on the caller and up to threads - 1 others.
 * Loops may nest, and may be started from many threads at once. */
void nb_parallel_for(int threads, int64_t count, nb_loop_body *body, void *context);

/* OMP_NUM_THREADS, or the cores that this process may use. */
int nb_default_threads(void);

/* The C locale, which all work runs in. */
locale_t nb_plain_locale(void);
/* With a stack that any of the work fits in. */
bool nb_start_thread(pthread_t *thread, void *(*run)(void *), void *argument);

#endif
