/* An extension for a real f that is not even: f = sum a_k exp(ik theta) on (-pi, pi], where a_k
 * stands k diagonals below the main one. */
#ifndef NASBENCH_CIRCLE_H
#define NASBENCH_CIRCLE_H

#include <nasbench/symbol.h>

#define NB_WHOLE_CIRCLE "nasbench.whole_circle"

/* If the symbol is dense and its pattern has the kind NB_COMPLEX alone, the host integrates the
 * entries, and never asks nb_patterned for one. Both callbacks are required. */
typedef struct nb_whole_circle {
    uint32_t size;
    /* Those of nb_symbol, for angles of either sign. */
    nb_real (*value)(const void *state, int64_t n, nb_real theta);
    nb_box (*enclose)(const void *state, int64_t n, nb_box angles);
} nb_whole_circle;

#endif
