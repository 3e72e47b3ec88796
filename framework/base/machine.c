#include "base/machine.h"

#include "base/array.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static bool find_line(const char *path, const char *start, char *line, int size) {
    FILE *file = fopen(path, "re");
    bool found = false;
    while (file != NULL && !found && fgets(line, size, file) != NULL) {
        found = strncmp(line, start, strlen(start)) == 0;
    }
    if (file != NULL) {
        fclose(file);
    }
    return found;
}

double nb_memory_limit(void) {
    static const char *const container_limits[] = {"/sys/fs/cgroup/memory.max",
                                                   "/sys/fs/cgroup/memory/memory.limit_in_bytes"};
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0) {
        bytes = fmin(bytes, (double)limit.rlim_cur);
    }
    for (size_t i = 0; i < NB_LENGTH(container_limits); i++) {
        char line[64];
        if (find_line(container_limits[i], "", line, sizeof line) && strtod(line, NULL) > 0) {
            bytes = fmin(bytes, strtod(line, NULL));
        }
    }
    return 0.8 * bytes;
}

void nb_cpu_name(char *name, size_t size) {
    char line[256];
    const char *colon =
        find_line("/proc/cpuinfo", "model name", line, sizeof line) ? strstr(line, ": ") : NULL;
    const char *text = colon != NULL ? colon + 2 : "unknown";
    snprintf(name, size, "%.*s", (int)strcspn(text, "\n"), text);
}
