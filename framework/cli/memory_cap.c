/* OpenBLAS starts its threads as it is loaded, and under a memory cap they can wait for ever for
 * their buffers. Only its environment variable stops that, so the program starts again with it set.
 */
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static bool is_capped(__rlimit_resource_t resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

static void keep_blas_serial(int count, char **words, char **environment) {
    (void)count;
    static char setting[] = "OPENBLAS_NUM_THREADS=1";
    if ((!is_capped(RLIMIT_AS) && !is_capped(RLIMIT_DATA)) ||
        (environment[0] != NULL && strcmp(environment[0], setting) == 0)) {
        return;
    }
    size_t length = 0;
    while (environment[length] != NULL) {
        length++;
    }
    char **extended = calloc(length + 2, sizeof *extended);
    if (extended != NULL) {
        extended[0] = setting;
        memcpy(extended + 1, environment, length * sizeof *extended);
        execve("/proc/self/exe", words, extended);
        free(extended);
    }
}

/* This runs before any library's own start-up. */
__attribute__((used, section(".preinit_array"))) static void (*const before_libraries)(
    int, char **, char **) = keep_blas_serial;
