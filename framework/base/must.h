/* Allocation for the driver, which ends with status 1 when memory runs out. Never for the library.
 */
#ifndef NB_BASE_MUST_H
#define NB_BASE_MUST_H

#include <stddef.h>

/* Zeroed. */
__attribute__((returns_nonnull)) void *nb_must_allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) void *nb_must_resize(void *array, size_t count, size_t size);
__attribute__((returns_nonnull)) char *nb_must_copy(const char *text);
__attribute__((returns_nonnull, format(printf, 1, 2))) char *nb_must_format(const char *format,
                                                                            ...);

#endif
