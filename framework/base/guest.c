#include "base/guest.h"

#include "base/parallel.h"

enum {
    STACK_NEEDED = 1 << 20
};

typedef struct visit {
    nb_guest_work *work;
    const void *context;
    nb_error *error;
    nb_status status;
} visit;

/* False on a stack that is not the thread's own, such as a coroutine's. */
static bool has_room(void) {
    static _Thread_local void *bottom;
    static _Thread_local size_t size;
    pthread_attr_t attributes;
    if (size == 0 && pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &bottom, &size);
        pthread_attr_destroy(&attributes);
    }
    const uintptr_t left = (uintptr_t)__builtin_frame_address(0) - (uintptr_t)bottom;
    return left > STACK_NEEDED && left <= size;
}

static void *run(void *argument) {
    visit *v = argument;
    locale_t before = uselocale(nb_plain_locale());
    v->status = v->work(v->context, v->error);
    uselocale(before);
    return NULL;
}

nb_status nb_run_as_guest(nb_guest_work *work, const void *context, nb_error *error) {
    visit v = {work, context, error, NB_OK};
    pthread_t thread;
    if (has_room()) {
        run(&v);
    } else if (nb_start_thread(&thread, run, &v)) {
        pthread_join(thread, NULL);
    } else {
        return NB_FAIL(error, NB_FAILED,
                       "this thread has under 1 MiB of stack, and no other can be started");
    }
    return v.status;
}
