#include "maths/gauss.h"

#include <math.h>

void nb_legendre(nb_real x, int count, nb_real *values) {
    values[0] = 1;
    values[1] = x;
    for (int k = 2; k < count; k++) {
        values[k] = ((2 * k - 1) * x * values[k - 1] - (k - 1) * values[k - 2]) / k;
    }
}

/* GSL's rules stop at double precision. */
nb_gauss nb_gauss_rule(int count) {
    nb_gauss rule = {.count = count};
    for (int i = 0; i < count; i++) {
        nb_real x = -cos(M_PI * (i + 0.75) / (count + 0.5));
        nb_real slope = 1;
        for (int newton_step = 0; newton_step < 7; newton_step++) {
            nb_real p[NB_GAUSS_MAX_NODES + 1] = {0};
            nb_legendre(x, count + 1, p);
            slope = count * (p[count - 1] - x * p[count]) / ((1 - x) * (1 + x));
            x -= p[count] / slope;
        }
        rule.node[i] = (1 + x) / 2;
        rule.weight[i] = 1 / ((1 - x) * (1 + x) * slope * slope);
    }
    return rule;
}
