/* Composite Gauss quadrature on equal panels, so that each Gauss node gives one FFT. A panel is so
 * short that cos(k t) is a polynomial on it. Where f is rough, f is therefore replaced by its
 * projection on the Legendre polynomials, whose moments adaptive bisection finds. Enclosures decide
 * where that is and bound the error; without them, and next to a pole, samples do.
 * A symbol on the whole circle is integrated one side at a time, as f(t) and f(-t). */
#include "problem/fourier.h"

#include "common/accuracy.h"
#include "maths/box.h"
#include "maths/fft.h"
#include "maths/gauss.h"

#include <math.h>
#include <quadmath.h>
#include <stdlib.h>

#define JUST_INSIDE NB_REAL(0x1p-60) /* of a subpanel, whose very edge may be singular */
#define NARROWEST 0x1p-100           /* over its angle; the nodes of a narrower one coincide */
#define NARROWEST_UNBOUNDED 0x1p-120 /* around a singularity, where no proof will come */
#define WIDTH_UNSEEN 0x1p-90         /* a narrower subpanel adds nothing to a coefficient */
#define DIVERGENT 1e-3               /* an integral with this uncertainty is no number */

enum {
    NODES = 30,
    MAX_DEPTH = 600,
    MAX_BISECTIONS = 4000 /* per panel */
};

typedef struct integrand {
    const nb_open_symbol *symbol;
    nb_whole_circle parts; /* enclose may be null */
    int sides, sign;       /* 1 or 2; that of the angles on the present side */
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
    nb_real mean_size;   /* of |f| */
    nb_real not_finite_at, unproven_at;
    int bisections;
} panel;

/* Of a panel, in units of its width. */
typedef struct subpanel {
    nb_real from, length;
    int depth;
} subpanel;

static nb_real value_at(const integrand *f, nb_real theta) {
    return f->parts.value(f->symbol->instance.state, f->n, f->sign * theta);
}

static nb_box enclosure(const integrand *f, nb_real middle, nb_complex radius) {
    return f->parts.enclose(f->symbol->instance.state, f->n,
                            (nb_box){{f->sign * middle, 0}, radius});
}

static nb_real angle_at(const integrand *f, const panel *part, subpanel p, nb_real x) {
    return part->start + (p.from + p.length * x) * f->width;
}

/* False if a value is not finite. */
static bool sample(const integrand *f, panel *part, subpanel p, nb_real *values) {
    for (int i = 0; i < NODES; i++) {
        values[i] = value_at(f, angle_at(f, part, p, f->rule.node[i]));
        if (!finiteq(values[i])) {
            part->not_finite_at = angle_at(f, part, p, f->rule.node[i]);
            return false;
        }
    }
    return true;
}

/* What the rounding of the angles does to the integral. */
static nb_real blur(const integrand *f, const panel *part, subpanel p, const nb_real *values) {
    return NB_EPSILON * angle_at(f, part, p, 0) / f->width * fabsq(values[NODES - 1] - values[0]);
}

/* From the last Legendre coefficients; 0 if they are rounding. */
static nb_real sampled_error(const integrand *f, const panel *part, subpanel p,
                             const nb_real *values) {
    nb_real tail[2] = {0, 0};
    nb_real largest = f->scale;
    for (int i = 0; i < NODES; i++) {
        largest = fmaxq(largest, fabsq(values[i]));
        tail[0] += f->rule.weight[i] * values[i] * f->legendre[i][NODES - 1];
        tail[1] += f->rule.weight[i] * values[i] * f->legendre[i][NODES - 2];
    }
    nb_real size = fabsq(tail[0]) + fabsq(tail[1]);
    /* A kink outside the outermost nodes shows only at the edge. */
    for (int side = 0; side < 2; side++) {
        const nb_real x = side == 0 ? JUST_INSIDE : 1 - JUST_INSIDE;
        const nb_real edge = value_at(f, angle_at(f, part, p, x));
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
    return size > 16 * NB_EPSILON * largest ? NODES * size * p.length : 0;
}

typedef struct proof {
    nb_real error; /* infinite if there is none */
    bool suffices;
} proof;

/* If |f| <= M on the ellipse with foci at the subpanel's ends and half-axes that add up to rho half
 * lengths, Gauss's rule is off by less than 3 M rho^(-2 NODES), times the growth of cos(kt) there.
 * Whatever f is, it is off by less than the range of f. */
static proof prove(const integrand *f, const panel *part, subpanel p) {
    if (f->parts.enclose == NULL) {
        return (proof){INFINITY, false};
    }
    const nb_real middle = angle_at(f, part, p, 0.5);
    const nb_real half = p.length * f->width / 2;
    const double rho = 4.3;
    const nb_box around =
        enclosure(f, middle, (nb_complex){half * (rho + 1 / rho) / 2, half * (rho - 1 / rho) / 2});
    const double factor = 3 * exp(rho * (double)p.length) * pow(rho, -2 * NODES);
    nb_real error = p.length * factor * nb_box_size(around);
    nb_real tolerance = NB_EPSILON / 4 * f->scale;
    if (error > tolerance) {
        const nb_box range = enclosure(f, middle, (nb_complex){half, 0});
        error = fminq(error, 2 * p.length * range.radius.re);
        tolerance =
            fmaxq(tolerance, NB_EPSILON * p.length * (fabsq(range.middle.re) - range.radius.re));
    }
    return (proof){error, error <= tolerance};
}

/* The mass of a pole that lies between the nodes, if f goes on as the power that it is further out.
 * For a strong pole that is far more than the samples show. */
static nb_real hidden_mass(const integrand *f, const panel *part, subpanel p) {
    const nb_real near = 16;
    const nb_real ratio = 1024;
    nb_real mass = 0;
    for (int side = -1; side <= 1; side += 2) {
        const nb_real outer = angle_at(f, part, p, 0.5 + side * near * ratio);
        if (outer <= 0 || outer >= NB_PI) {
            continue;
        }
        const nb_real size = fabsq(value_at(f, angle_at(f, part, p, 0.5 + side * near)));
        const nb_real power = 1 + logq(fabsq(value_at(f, outer)) / size) / logq(ratio);
        if (power < 1 && finiteq(power)) {
            mass +=
                power > 0 ? p.length * near * size * powq(near * NODES, -power) / power : INFINITY;
        }
    }
    return mass;
}

static bool is_narrowest(const integrand *f, const panel *part, subpanel p) {
    return p.length * f->width <= NARROWEST * angle_at(f, part, p, 0) || p.depth >= MAX_DEPTH;
}

static bool may_bisect(integrand *f, panel *part, subpanel p) {
    return !is_narrowest(f, part, p) && part->bisections++ < MAX_BISECTIONS &&
           atomic_fetch_sub(&f->bisections_left, 1) > 0;
}

static void add_moments(const integrand *f, panel *part, subpanel p, const nb_real *values) {
    for (int i = 0; i < NODES; i++) {
        nb_real legendre[NODES];
        const nb_real mass = p.length * f->rule.weight[i] * values[i];
        nb_legendre(2 * (p.from + p.length * f->rule.node[i]) - 1, NODES, legendre);
        for (int degree = 0; degree < NODES; degree++) {
            part->moments[degree] += mass * legendre[degree];
        }
    }
}

/* True if the subpanel is integrated well enough as it is, or must be. It then has its values. */
static bool settle(integrand *f, panel *part, subpanel p, nb_real *values) {
    const proof proven = prove(f, part, p);
    const nb_real width = p.length * f->width;
    const bool seeks_proof = f->parts.enclose != NULL && !proven.suffices &&
                             (finiteq(proven.error) || width > NARROWEST_UNBOUNDED);
    if (seeks_proof && may_bisect(f, part, p)) {
        return false;
    }
    if (!sample(f, part, p, values)) {
        return true;
    }
    nb_real error = proven.error;
    if (!proven.suffices) {
        error = fminq(error, sampled_error(f, part, p, values));
        if (error > fmaxq(NB_EPSILON * f->scale, 64 * blur(f, part, p, values)) &&
            may_bisect(f, part, p)) {
            return false;
        }
        if (error > 0 && !finiteq(proven.error) && is_narrowest(f, part, p)) {
            error = fmaxq(error, hidden_mass(f, part, p));
        }
        part->unproven_at =
            seeks_proof && (width > WIDTH_UNSEEN && proven.error > UNSEEN_IN_QUAD * f->scale)
                ? angle_at(f, part, p, 0.5)
                : part->unproven_at;
    }
    part->uncertainty += error + blur(f, part, p, values);
    for (int i = 0; i < NODES; i++) {
        part->mean_size += p.length * f->rule.weight[i] * fabsq(values[i]);
    }
    return true;
}

static void add_halves(integrand *f, panel *part, subpanel whole) {
    for (int side = 0; side < 2 && part->not_finite_at < 0; side++) {
        const subpanel half = {whole.from + side * whole.length / 2, whole.length / 2,
                               whole.depth + 1};
        nb_real values[NODES] = {0};
        if (settle(f, part, half, values)) {
            add_moments(f, part, half, values);
        } else {
            add_halves(f, part, half);
        }
    }
}

static void project(integrand *f, panel *part, nb_real *values) {
    const subpanel whole = {0, 1, 0};
    if (settle(f, part, whole, values)) {
        return;
    }
    add_halves(f, part, whole);
    for (int i = 0; i < NODES; i++) {
        values[i] = 0;
        for (int degree = 0; degree < NODES; degree++) {
            values[i] += (2 * degree + 1) * part->moments[degree] * f->legendre[i][degree];
        }
    }
}

static nb_status judge(const integrand *f, const panel *total, nb_error *error) {
    const nb_real scale = fmaxq(f->scale, total->mean_size);
    if (total->not_finite_at >= 0) {
        return NB_FAIL(error, NB_BAD_INPUT, "it is not finite%s at t = %s%.6g",
                       f->sides > 1 ? ", or not real," : "", f->sides > 1 ? "+-" : "",
                       (double)total->not_finite_at);
    }
    if (total->uncertainty > DIVERGENT * scale) {
        return NB_FAIL(
            error, NB_BAD_INPUT,
            "its Fourier integrals do not converge: it has a pole or oscillates too fast");
    }
    if (total->uncertainty > ROUNDING_OF_EXACT * scale) {
        NB_WARN(f->symbol->session,
                "%.100s: its Fourier coefficients are only right to about %.0e of its size",
                f->symbol->spec, (double)(total->uncertainty / scale));
    }
    if (total->unproven_at >= 0) {
        NB_WARN(
            f->symbol->session,
            "%.100s: near t = %.3g it is known only from samples, which can miss a narrow feature",
            f->symbol->spec, (double)total->unproven_at);
    }
    return NB_OK;
}

typedef struct tally {
    integrand *f;
    int panels;
    nb_real *values;
    pthread_mutex_t lock;
    panel total;
} tally;

static void sample_panel(void *context, int64_t p) {
    tally *t = context;
    if (nb_session_is_interrupted(t->f->symbol->session)) {
        return;
    }
    panel part = {.start = (nb_real)p * t->f->width, .not_finite_at = -1, .unproven_at = -1};
    project(t->f, &part, t->values + (size_t)p * NODES);
    pthread_mutex_lock(&t->lock);
    t->total.uncertainty += part.uncertainty / (t->panels * t->f->sides);
    t->total.mean_size += part.mean_size / (t->panels * t->f->sides);
    t->total.not_finite_at = fmaxq(t->total.not_finite_at, part.not_finite_at);
    t->total.unproven_at = fmaxq(t->total.unproven_at, part.unproven_at);
    pthread_mutex_unlock(&t->lock);
}

static nb_status sample_panels(integrand *f, int panels, nb_real *values, nb_real *uncertainty,
                               nb_error *error) {
    tally t = {
        f, panels, NULL, PTHREAD_MUTEX_INITIALIZER, {.not_finite_at = -1, .unproven_at = -1}};
    for (int side = 0; side < f->sides; side++) {
        f->sign = 1 - 2 * side;
        f->bisections_left = 5 * MAX_BISECTIONS;
        t.values = values + (size_t)side * (size_t)panels * NODES;
        nb_parallel_for(f->symbol->session->threads, panels, sample_panel, &t);
    }
    NB_TRY(nb_session_check(f->symbol->session, error));
    *uncertainty = t.total.uncertainty + NB_EPSILON * t.total.mean_size;
    return judge(f, &t.total, error);
}

/* Samples on a grid, and on the way to where the enclosures are highest, for a narrow peak. */
static nb_real find_scale(const integrand *f) {
    enum {
        GRID = 256,
        DESCENTS = 64
    };
    nb_real scale = 0;
    for (int i = 0; i < GRID; i++) {
        const nb_real value = value_at(f, NB_PI * (i + 0.47) / GRID);
        scale = finiteq(value) ? fmaxq(scale, fabsq(value)) : scale;
    }
    nb_real middle = NB_PI / 2;
    for (int depth = 0; f->parts.enclose != NULL && depth < DESCENTS; depth++) {
        const nb_real half = ldexpq(NB_PI / 4, -depth);
        const nb_box sides[2] = {enclosure(f, middle - half, (nb_complex){half, 0}),
                                 enclosure(f, middle + half, (nb_complex){half, 0})};
        const bool right = nb_box_size(sides[1]) > nb_box_size(sides[0]);
        if (nb_box_size(sides[right]) * half < scale) {
            break;
        }
        middle += right ? half : -half;
        scale = fmaxq(scale, half * fabsq(value_at(f, middle)));
    }
    return scale;
}

/* Adds 1/panels sum_i w_i exp(-ik x_i width) FFT_k(values at node i), the side's share of a_k. */
static nb_status transform(const integrand *f, int panels, const nb_real *values, int64_t count,
                           nb_real *a, nb_error *error) {
    nb_fft fft;
    const bool had_memory = nb_fft_open(&fft, panels);
    for (int i = 0; had_memory && i < NODES; i++) {
        for (int p = 0; p < panels; p++) {
            fft.input[p] =
                values[(size_t)p * NODES + (size_t)i] * f->rule.weight[i] / (panels * f->sides);
        }
        nb_fft_run(&fft);
        for (int64_t k = 0; k < count; k++) {
            nb_real sine = 0;
            nb_real cosine = 0;
            sincosq((nb_real)k * f->rule.node[i] * f->width, &sine, &cosine);
            a[k] += cosine * fft.output[k].re + sine * fft.output[k].im;
            if (f->sides > 1 && k > 0) {
                a[count + k] += f->sign * (cosine * fft.output[k].im - sine * fft.output[k].re);
            }
        }
    }
    nb_fft_close(&fft);
    return had_memory ? NB_OK : NB_OUT_OF_MEMORY(error);
}

nb_status nb_fourier_coefficients(const nb_open_symbol *symbol, int64_t n, int64_t count,
                                  nb_real *a, nb_real *uncertainty, nb_error *error) {
    if (count > NB_MOST_INTEGRALS) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "at most %d of its coefficients can be integrated",
                       NB_MOST_INTEGRALS);
    }
    int panels = 128;
    while (panels < count) {
        panels *= 2;
    }
    integrand f = {.symbol = symbol,
                   .parts = {.value = symbol->parts.value, .enclose = symbol->parts.enclose},
                   .sides = 1,
                   .n = n,
                   .rule = nb_gauss_rule(NODES),
                   .width = NB_PI / panels};
    if (nb_is_on_circle(symbol)) {
        f.parts = symbol->circle;
        f.sides = 2;
    }
    for (int i = 0; i < NODES; i++) {
        nb_legendre(2 * f.rule.node[i] - 1, NODES, f.legendre[i]);
    }
    for (int side = 0; side < f.sides; side++) {
        f.sign = 1 - 2 * side;
        f.scale = fmaxq(f.scale, find_scale(&f));
    }
    const size_t on_a_side = (size_t)panels * NODES;
    nb_real *values = calloc((size_t)f.sides * on_a_side, sizeof *values);
    if (values == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    nb_status status = sample_panels(&f, panels, values, uncertainty, error);
    memset(a, 0, (size_t)(f.sides * count) * sizeof *a);
    for (int side = 0; status == NB_OK && side < f.sides; side++) {
        f.sign = 1 - 2 * side;
        status = transform(&f, panels, values + (size_t)side * on_a_side, count, a, error);
    }
    free(values);
    return status;
}
