/* The ratio f/g at one n, reflected and negated as needed to make it increase. */
#ifndef NB_PROBLEM_CURVE_H
#define NB_PROBLEM_CURVE_H

#include "problem/chart.h"

#include <pthread.h>

/* Reflecting theta to pi - theta keeps the spectrum. Negating reverses it. */
typedef struct nb_orientation {
    bool reflect, negate;
} nb_orientation;

typedef struct nb_host_curve {
    nb_curve visible; /* first, so that a plugin's pointer leads back here */
    const nb_function *top, *bottom;
    const nb_chart *chart;
    nb_orientation orientation;
    bool is_rough; /* it has a kink or a narrow feature, well away from the ends */
    /* What a user of the curve has derived from it. It is freed with the curve. */
    pthread_mutex_t table_lock;
    _Atomic(void *) table;
    void (*free_table)(void *table);
} nb_host_curve;

static inline const nb_host_curve *nb_curve_inside(const nb_curve *curve) {
    return (const nb_host_curve *)curve;
}

static inline int nb_curve_threads(const nb_curve *curve) {
    return nb_curve_inside(curve)->top->symbol->session->threads;
}

/* Sets up a curve and its mirror. False if memory runs out; the caller still clears them. */
bool nb_curves_init(nb_host_curve pair[2], const nb_function *top, const nb_function *bottom,
                    const nb_chart *chart, nb_orientation orientation);
void nb_curves_clear(nb_host_curve pair[2]);

/* The services of nb_host with these names. */
nb_real nb_curve_value(const nb_curve *curve, nb_real theta);
nb_real nb_curve_weight(const nb_curve *curve, nb_real theta);
nb_real nb_curve_noise(const nb_curve *curve, nb_real theta);
nb_box nb_curve_continued(const nb_curve *curve, nb_matrix part, nb_box angles);
nb_real nb_curve_inverse(const nb_curve *curve, nb_real lambda);

#endif
