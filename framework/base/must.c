#include "base/must.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *memory) {
    if (memory == NULL) {
        fputs("nasbench: out of memory\n", stderr);
        exit(1);
    }
    return memory;
}

void *nb_must_allocate(size_t count, size_t size) {
    return checked(calloc(count > 0 ? count : 1, size));
}

void *nb_must_resize(void *array, size_t count, size_t size) {
    return checked(reallocarray(array, count > 0 ? count : 1, size));
}

char *nb_must_copy(const char *text) {
    return checked(strdup(text));
}

char *nb_must_format(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return checked(length < 0 ? NULL : text);
}
