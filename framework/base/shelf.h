/* Memory in which a process and its forked workers leave results for each other. */
#ifndef NB_BASE_SHELF_H
#define NB_BASE_SHELF_H

#include "base/key.h"

typedef struct nb_shelf nb_shelf;

typedef struct nb_shelved {
    const void *bytes; /* null if there is no such entry */
    size_t size;
    double seconds; /* what it took to make */
} nb_shelved;

/* A null shelf is valid: it keeps nothing. So does a full one. */
nb_shelf *nb_shelf_open(void);
void nb_shelf_close(nb_shelf *shelf);
void nb_shelf_put(nb_shelf *shelf, nb_key key, nb_shelved entry);
nb_shelved nb_shelf_find(const nb_shelf *shelf, nb_key key);

#endif
