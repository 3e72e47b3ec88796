/* Dense reference solves on disk, named by a hash of the matrix and of the solver's version. */
#ifndef NB_REFERENCE_CACHE_H
#define NB_REFERENCE_CACHE_H

#include "base/session.h"

#define NB_CACHE_CAPACITY (INT64_C(256) << 20)

typedef struct nb_cache_usage {
    int64_t entries, bytes;
} nb_cache_usage;

/* $XDG_CACHE_HOME/nasbench or ~/.cache/nasbench; empty if neither is known. */
void nb_cache_default_folder(char folder[PATH_MAX]);
/* False if the entry is missing or damaged. */
bool nb_cache_read(const nb_session *session, nb_key key, void *bytes, size_t size,
                   double *seconds);
/* A failure is only a warning. */
void nb_cache_write(nb_session *session, nb_key key, nb_shelved entry);
/* Removes the entries that were used longest ago until at most `capacity` bytes are left. */
nb_cache_usage nb_cache_trim(const char *folder, int64_t capacity);

#endif
