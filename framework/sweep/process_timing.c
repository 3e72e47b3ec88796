#include "sweep/process_timing.h"

#include "base/clock.h"
#include "base/must.h"
#include "sweep/timing.h"

#include <fcntl.h>
#include <math.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_WORDS = 32
};

nb_status nb_time_process(const char *arguments, const char *folder, nb_process_timing *timing,
                          nb_error *error) {
    char *line = nb_must_format("nasbench %s --quiet --no-cache", arguments);
    char *words[MAX_WORDS + 1] = {NULL};
    char *rest = line;
    for (int i = 0; i < MAX_WORDS && rest != NULL; i++) {
        words[i] = strsep(&rest, " ");
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    nb_timings timings = {0};
    bool succeeded = true;
    timing->peak_megabytes = 0;
    while (succeeded && nb_timings_want_more(&timings, 8)) {
        pid_t child = 0;
        int outcome = 0;
        struct rusage usage = {0};
        const double start = nb_now();
        succeeded = posix_spawn(&child, "/proc/self/exe", &actions, NULL, words, environ) == 0 &&
                    wait4(child, &outcome, 0, &usage) == child && outcome == 0;
        nb_timings_add(&timings, nb_now() - start);
        timing->peak_megabytes = fmax(timing->peak_megabytes, (double)usage.ru_maxrss * 1024 / 1e6);
    }
    timing->seconds = nb_timings_median(&timings);
    posix_spawn_file_actions_destroy(&actions);
    free(line);
    return succeeded ? NB_OK : NB_FAIL(error, NB_FAILED, "`nasbench %s` failed", arguments);
}
