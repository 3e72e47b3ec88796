/* lambda_j = f(theta_j), with the one fault that FAULT names. */
#include <nasbench/plugin.h>

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    UNLUCKY_ORDER = 20
};

static bool has(const char *fault) {
    return strcmp(FAULT, fault) == 0;
}

static void crash(void) {
    signal(SIGSEGV, SIG_DFL);
    raise(SIGSEGV);
}

static nb_status prepare(const nb_job *job, void **prepared, nb_error *error) {
    (void)job;
    (void)prepared;
    (void)error;
    if (has("crash_preparing")) {
        crash();
    }
    return NB_OK;
}

static void misbehave(void) {
    if (has("crash")) {
        crash();
    } else if (has("exit")) {
        _exit(0);
    } else if (has("print")) {
        puts("debugging");
    } else if (has("hang")) {
        fprintf(stderr, "hanging in %d\n", (int)getpid());
        for (;;) {
            pause();
        }
    }
}

static nb_status evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error) {
    (void)error;
    const bool unlucky = job->n == UNLUCKY_ORDER;
    if (unlucky) {
        misbehave();
    }
    for (int64_t i = 0; i < count + (unlucky && has("overrun")) - has("gap"); i++) {
        eigenvalues[i] =
            job->host->value(job->curve, NB_PI * (nb_real)(first + i) / (nb_real)(job->n + 1));
        eigenvalues[i] += has("position") ? 1e-25 * (double)i : 0;
        eigenvalues[i] += has("threads") && gettid() != getpid() ? 1e-25 : 0;
        eigenvalues[i] += has("spike") && first + i == 7001 ? 1e-12 : 0;
        eigenvalues[i] += has("nan") && first + i == 2 && job->n <= UNLUCKY_ORDER ? NAN : 0;
    }
    if (has("threads")) {
        usleep(1000);
    }
    return NB_OK;
}

static nb_status leave_out_the_last(const nb_job *job, int64_t first, int64_t count,
                                    double *eigenvalues, nb_error *error) {
    (void)error;
    for (int64_t i = 0; i < count && first + i < job->n; i++) {
        eigenvalues[i] = 1;
    }
    return NB_OK;
}

static nb_real estimate(const nb_job *job, int64_t j, nb_real lambda) {
    (void)j;
    (void)lambda;
    return (has("modest") ? 0.01 : 10) / (double)job->n;
}

/* At no cost, and with no error. */
static nb_status offer(const nb_job *job, nb_offer *made, nb_error *error) {
    (void)job;
    (void)made;
    (void)error;
    return NB_OK;
}

const nb_plugin *nasbench_plugin(void) {
    static nb_method method = {.plugin = NB_METHOD_PLUGIN("faulty", "1", FAULT),
                               .prepare = prepare,
                               .evaluate = evaluate,
                               .estimate = estimate};
    if (has("crash_loading")) {
        crash();
    }
    method.plugin.abi_version = has("newer") ? NB_ABI_VERSION + 1 : NB_ABI_VERSION;
    method.plugin.name = has("awkward") ? "=awkward`touch ran`<b>" : "faulty";
    method.flags = NB_METHOD_MONOTONE | (has("threads") ? 0 : NB_METHOD_SMOOTH);
    method.evaluate_double = has("double_gap") ? leave_out_the_last : NULL;
    method.offer = has("eager") ? offer : NULL;
    method.order = has("boast") ? 2 : 1;
    return &method.plugin;
}
