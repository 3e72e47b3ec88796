/* Composite Gauss quadrature on equal panels, so that each Gauss node gives one FFT. A panel is so
 * short that cos(k t) is a polynomial on it. Where f is rough, f is therefore replaced by its
 * projection on the Legendre polynomials, whose moments adaptive bisection finds. */
#include "problem/fourier.h"

#include "maths/fft.h"
#include "maths/gauss.h"

#include <quadmath.h>
#include <stdlib.h>

enum {
    NODES = 30,
    MAX_DEPTH = 600,
    MAX_BISECTIONS = 4000 /* per panel */
};

typedef struct integrand {
    const nb_open_symbol *symbol;
    int64_t n;
    nb_gauss rule;
    nb_real legendre[NODES][NODES]; /* by node, then degree */
    nb_real width;                  /* of a panel */
    nb_real scale;                  /* of |f| */
    atomic_int bisections_left;
} integrand;

typedef struct panel {
    nb_real start;
    nb_real moments[NODES];
    nb_real uncertainty; /* of the mean of f */
    nb_real not_finite_at;
    int bisections;
} panel;

/* Samples [from, from+length] of a panel, in units of its width. Returns the size of the last
 * Legendre coefficients, or 0 if they are rounding. */
static nb_real sample(const integrand *f, panel *part, nb_real from, nb_real length,
                      nb_real *values) {
    nb_real tail[2] = {0, 0};
    nb_real largest = f->scale;
    for (int i = 0; i < NODES; i++) {
        const nb_real theta = part->start + (from + length * f->rule.node[i]) * f->width;
        values[i] = f->symbol->parts.value(f->symbol->instance.state, f->n, theta);
        if (!finiteq(values[i])) {
            part->not_finite_at = theta;
            return 0;
        }
        largest = fmaxq(largest, fabsq(values[i]));
        tail[0] += f->rule.weight[i] * values[i] * f->legendre[i][NODES - 1];
        tail[1] += f->rule.weight[i] * values[i] * f->legendre[i][NODES - 2];
    }
    nb_real size = fabsq(tail[0]) + fabsq(tail[1]);
    /* A kink outside the outermost nodes shows only at the edge. */
    for (int side = 0; side < 2; side++) {
        const nb_real x = side == 0 ? NB_REAL(0x1p-60) : 1 - NB_REAL(0x1p-60);
        const nb_real edge = f->symbol->parts.value(f->symbol->instance.state, f->n,
                                                    part->start + (from + length * x) * f->width);
        nb_real sum = 0;
        nb_real weights = 0;
        for (int i = 0; i < NODES; i++) {
            /* The barycentric weight of a Gauss node is w_i P_(NODES-1)(x_i). */
            const nb_real weight =
                f->rule.weight[i] * f->legendre[i][NODES - 1] / (x - f->rule.node[i]);
            sum += weight * values[i];
            weights += weight;
        }
        size += finiteq(edge) ? fabsq(sum / weights - edge) / 512 : 0;
    }
    return size > 16 * NB_EPSILON * largest ? NODES * size : 0;
}

static void add_moments(integrand *f, panel *part, nb_real from, nb_real length, int depth) {
    nb_real values[NODES] = {0};
    const nb_real roughness = length * sample(f, part, from, length, values);
    if (part->not_finite_at >= 0) {
        return;
    }
    /* Halving does not help once the roughness is only the rounding of the angles. */
    const nb_real angle = part->start + from * f->width;
    const nb_real blur = 64 * NB_EPSILON * angle / f->width * fabsq(values[NODES - 1] - values[0]);
    const bool divisible = roughness > blur && length * f->width > 0x1p-100 * angle;
    if (roughness > NB_EPSILON * f->scale && divisible && depth < MAX_DEPTH &&
        part->bisections++ < MAX_BISECTIONS && atomic_fetch_sub(&f->bisections_left, 1) > 0) {
        add_moments(f, part, from, length / 2, depth + 1);
        add_moments(f, part, from + length / 2, length / 2, depth + 1);
        return;
    }
    part->uncertainty += roughness;
    for (int i = 0; i < NODES; i++) {
        nb_real legendre[NODES];
        nb_legendre(2 * (from + length * f->rule.node[i]) - 1, NODES, legendre);
        for (int degree = 0; degree < NODES; degree++) {
            part->moments[degree] += length * f->rule.weight[i] * values[i] * legendre[degree];
        }
    }
}

static void project(integrand *f, panel *part, nb_real *values) {
    if (sample(f, part, 0, 1, values) == 0) {
        return;
    }
    add_moments(f, part, 0, 1, 0);
    for (int i = 0; i < NODES; i++) {
        values[i] = 0;
        for (int degree = 0; degree < NODES; degree++) {
            values[i] += (2 * degree + 1) * part->moments[degree] * f->legendre[i][degree];
        }
    }
}

static nb_status sample_panels(integrand *f, int panels, nb_real *values, nb_real *uncertainty,
                               nb_error *error) {
    nb_real doubt = 0;
    nb_real not_finite_at = -1;
#pragma omp parallel for schedule(dynamic, 8)
    for (int p = 0; p < panels; p++) {
        panel part = {.start = p * f->width, .not_finite_at = -1};
        project(f, &part, values + (size_t)p * NODES);
#pragma omp critical(nb_fourier_doubt)
        {
            doubt += part.uncertainty / panels;
            not_finite_at = fmaxq(not_finite_at, part.not_finite_at);
        }
    }
    *uncertainty = doubt;
    if (not_finite_at >= 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "it is not finite at t = %.6g", (double)not_finite_at);
    }
    if (doubt > 1e-3 * f->scale) {
        return NB_FAIL(
            error, NB_BAD_INPUT,
            "its Fourier integrals do not converge: it has a pole or oscillates too fast");
    }
    if (doubt > 1e-28 * f->scale) {
        NB_WARN(f->symbol->session,
                "%.100s: its Fourier coefficients are only right to about %.0e of its size",
                f->symbol->spec, (double)(doubt / f->scale));
    }
    return NB_OK;
}

/* a_k = 1/panels sum_i w_i Re(exp(-ik x_i width) FFT_k(values at node i)) */
static nb_status transform(const integrand *f, int panels, const nb_real *values, int64_t count,
                           nb_real *a, nb_error *error) {
    nb_fft fft;
    const bool had_memory = nb_fft_open(&fft, panels);
    memset(a, 0, (size_t)count * sizeof *a);
    for (int i = 0; had_memory && i < NODES; i++) {
        for (int p = 0; p < panels; p++) {
            fft.input[p] = values[(size_t)p * NODES + (size_t)i] * f->rule.weight[i] / panels;
        }
        nb_fft_run(&fft);
        for (int64_t k = 0; k < count; k++) {
            nb_real sine = 0;
            nb_real cosine = 0;
            sincosq((nb_real)k * f->rule.node[i] * f->width, &sine, &cosine);
            a[k] += cosine * fft.output[k].re + sine * fft.output[k].im;
        }
    }
    nb_fft_close(&fft);
    return had_memory ? NB_OK : NB_OUT_OF_MEMORY(error);
}

nb_status nb_fourier_coefficients(const nb_open_symbol *symbol, int64_t n, int64_t count,
                                  nb_real *a, nb_real *uncertainty, nb_error *error) {
    enum {
        MAX_PANELS = 1 << 22,
        SCALE_SAMPLES = 256
    };
    if (count > MAX_PANELS) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "at most %d of its coefficients can be integrated",
                       MAX_PANELS);
    }
    int panels = 128;
    while (panels < count) {
        panels *= 2;
    }
    integrand f = {.symbol = symbol,
                   .n = n,
                   .rule = nb_gauss_rule(NODES),
                   .width = NB_PI / panels,
                   .bisections_left = 5 * MAX_BISECTIONS};
    for (int i = 0; i < NODES; i++) {
        nb_legendre(2 * f.rule.node[i] - 1, NODES, f.legendre[i]);
    }
    for (int i = 0; i < SCALE_SAMPLES; i++) {
        const nb_real value =
            symbol->parts.value(symbol->instance.state, n, NB_PI * (i + 0.47) / SCALE_SAMPLES);
        f.scale = finiteq(value) ? fmaxq(f.scale, fabsq(value)) : f.scale;
    }
    nb_real *values = calloc((size_t)panels * NODES, sizeof *values);
    if (values == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    nb_status status = sample_panels(&f, panels, values, uncertainty, error);
    if (status == NB_OK) {
        status = transform(&f, panels, values, count, a, error);
    }
    free(values);
    return status;
}
