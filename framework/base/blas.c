#include "base/blas.h"

#include <cblas.h>
#include <pthread.h>
#include <stdbool.h>

/* What OpenBLAS itself calls before a fork. Its threads start again when they are needed. */
extern int blas_thread_shutdown_(void) __attribute__((weak));

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int holders;
static int threads_before;
static bool in_charge;

/* The OpenMP build is serial inside a parallel region, and has no threads of its own. */
static void set_threads(int threads) {
    if (openblas_get_parallel() != OPENBLAS_THREAD) {
        return;
    }
    if (threads > 0) {
        openblas_set_num_threads(threads);
    }
    if (in_charge && blas_thread_shutdown_ != NULL) {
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
    set_threads(threads);
}
