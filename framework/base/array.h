#ifndef NB_BASE_ARRAY_H
#define NB_BASE_ARRAY_H

#include <stdint.h>

#define NB_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

static inline int64_t nb_min(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t nb_max(int64_t a, int64_t b) {
    return a > b ? a : b;
}

#endif
