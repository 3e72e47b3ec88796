#ifndef NB_MATHS_GAUSS_H
#define NB_MATHS_GAUSS_H

#include <nasbench/plugin.h>

enum {
    NB_GAUSS_MAX_NODES = 32
};

/* A Gauss-Legendre rule on [0, 1], in binary128. */
typedef struct nb_gauss {
    int count;
    nb_real node[NB_GAUSS_MAX_NODES], weight[NB_GAUSS_MAX_NODES];
} nb_gauss;

nb_gauss nb_gauss_rule(int count);
/* P_0(x) .. P_(count-1)(x), for count >= 2 */
void nb_legendre(nb_real x, int count, nb_real *values);

#endif
