/* A service behind nb_host.extension: f and g as the user gave them, monotone or not. */
#ifndef NASBENCH_VALUES_H
#define NASBENCH_VALUES_H

#include <nasbench/host.h>

#define NB_VALUES "nasbench.values"

/* f or g at one n. It must be closed before its problem is. */
typedef struct nb_symbol_values nb_symbol_values;

typedef struct nb_values {
    uint32_t size;
    /* NB_NOT_APPLICABLE if the matrix has no scalar symbol. Without a preconditioner, g is 1. */
    nb_status (*open)(const nb_problem *problem, nb_matrix matrix, int64_t n,
                      nb_symbol_values **opened, nb_error *error);
    nb_real (*at)(const nb_symbol_values *opened, nb_real theta); /* any real angle */
    void (*close)(nb_symbol_values *opened);                      /* which may be null */
} nb_values;

#endif
