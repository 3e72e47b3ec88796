#include "phase/sample.h"

#include "phase/roots.h"

#include <nasbench/phase.h>

#include <math.h>

static bool has_closed_form(const nb_host_curve *curve) {
    return curve->bottom == NULL && curve->top->symbol->parts.phase != NULL;
}

bool nb_phase_is_integrated(const nb_curve *curve) {
    return !curve->has_roots && !has_closed_form(nb_curve_inside(curve));
}

static nb_phase_sample sum_over_roots(const nb_curve *curve, nb_real s) {
    nb_complex kappa[NB_MAX_ROOTS];
    const int count = nb_curve_roots(curve, s, kappa);
    nb_phase_sample sample = {.eta = count < 0 ? NAN : 0, .decay = 1e300};
    for (int i = 0; i < count; i++) {
        const double decay = (double)kappa[i].re;
        const double distance = hypot(decay, (double)(s - kappa[i].im));
        sample.eta += nb_phase_of_root(kappa[i], s);
        sample.noise += 16 * NB_EPSILON * (1 + (double)s / distance);
        sample.decay = fmin(sample.decay, decay);
    }
    return sample;
}

nb_phase_sample nb_sample_phase(const nb_curve *curve, const nb_trapezoid *grid, nb_real s) {
    if (curve->has_roots) {
        return sum_over_roots(curve, s);
    }
    const nb_host_curve *inside = nb_curve_inside(curve);
    if (!has_closed_form(inside)) {
        return grid != NULL ? nb_trapezoid_phase(grid, s) : nb_integrate_phase(curve, s);
    }
    const nb_open_symbol *symbol = inside->top->symbol;
    const bool reflect = inside->orientation.reflect;
    const nb_real eta = symbol->parts.phase(symbol->instance.state, inside->top->n,
                                            nb_theta((nb_angle){reflect, s}));
    /* pi - s is rounded, which matters next to a pole that is close to the end. */
    const double noise = 16 * NB_EPSILON * (1 + (reflect ? fabs((double)(eta / s)) : 0));
    return (nb_phase_sample){.eta = reflect ? -eta : eta, .noise = noise};
}
