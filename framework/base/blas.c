#include "base/blas.h"

#include "base/machine.h"

#include <cblas.h>
#include <math.h>
#include <pthread.h>
#include <stdbool.h>

/* What OpenBLAS itself calls before a fork. Its threads start again when they are needed. */
extern int blas_thread_shutdown_(void) __attribute__((weak));

/* Its own allocator, which keeps a buffer once it has mapped it. */
extern void *blas_memory_alloc(int position) __attribute__((weak));
extern void blas_memory_free(void *buffer) __attribute__((weak));

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int holders;
static int threads_before;
static bool in_charge;

static void set_threads(int threads) {
    if (threads > 0) {
        openblas_set_num_threads(threads);
    }
    if (in_charge && openblas_get_parallel() == OPENBLAS_THREAD && blas_thread_shutdown_ != NULL) {
        blas_thread_shutdown_();
    }
}

void nb_blas_hold(void) {
    pthread_mutex_lock(&lock);
    if (holders++ == 0) {
        threads_before = openblas_get_num_threads();
        set_threads(1);
    }
    pthread_mutex_unlock(&lock);
}

void nb_blas_release(void) {
    pthread_mutex_lock(&lock);
    if (--holders == 0) {
        set_threads(threads_before);
    }
    pthread_mutex_unlock(&lock);
}

void nb_blas_take_charge(int threads) {
    in_charge = true;
    set_threads(isfinite(nb_address_space_left()) ? 1 : threads);
}

int nb_blas_reserve(int callers) {
    enum {
        MOST = 16
    };
    static int reserved;
    const double buffer_bytes = 160e6;
    if (!isfinite(nb_address_space_left()) || blas_memory_alloc == NULL ||
        blas_memory_free == NULL) {
        return callers;
    }
    void *buffers[MOST];
    int count = 0;
    pthread_mutex_lock(&lock);
    while (count < callers && count < MOST &&
           (count < reserved || nb_address_space_left() > (2 * count + 1) * buffer_bytes)) {
        buffers[count++] = blas_memory_alloc(0);
    }
    for (int i = 0; i < count; i++) {
        blas_memory_free(buffers[i]);
    }
    reserved = count > reserved ? count : reserved;
    pthread_mutex_unlock(&lock);
    return count;
}

nb_status nb_blas_require(nb_error *error) {
    return nb_blas_reserve(1) == 1
               ? NB_OK
               : NB_FAIL(
                     error, NB_NOT_APPLICABLE,
                     "the memory cap (ulimit) leaves no room for the 128 MiB that OpenBLAS needs");
}
