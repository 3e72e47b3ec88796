/* Errors are estimated in the phase, as a remainder on the right of (n+1) s + eta(s) = pi j. Unless
 * the equation is exact, the remainder is the part of eta's Fourier series beyond frequency n + 1.
 * A model gives what the two ends contribute to it. Small eigensolves show whatever else there is,
 * and how fast it falls with n. */
#include "estimate.h"

#include "equation.h"

#include <math.h>
#include <pthread.h>
#include <quadmath.h>
#include <stdlib.h>

enum {
    FILTER_REACH = 8,
    FIRST_TRIAL = 128,
    LAST_TRIAL = 1024
};

/* The value at an end of the numerator and of the denominator, and how rough each is there. */
typedef struct end_model {
    nb_real value[2], roughness[2];
} end_model;

typedef struct model {
    const nb_host *host;
    const nb_curve *curve;
    int64_t n;
    end_model ends[2]; /* of the curve and of its mirror */
} model;

typedef struct estimator {
    pthread_mutex_t lock;
    bool ready;
    model model;
    double unexplained; /* the remainder beyond the model; NaN if it is not known */
    bool is_measured;   /* n is so small that the errors are simply measured */
    nb_real measured[2 * FIRST_TRIAL];
} estimator;

/* The central difference of order 16 with step pi h passes only frequencies near n + 1. */
static end_model model_end(const nb_host *host, const nb_curve *curve, int64_t n) {
    end_model end = {{0, 0}, {0, 0}};
    nb_real tap = 12870.0 / 65536;
    for (int k = 0; k <= FILTER_REACH; k++) {
        const nb_real theta = NB_PI * k / (nb_real)(n + 1);
        const nb_real weight = host->weight(curve, theta);
        const nb_real parts[2] = {host->value(curve, theta) * weight, weight};
        for (int part = 0; part < 2; part++) {
            end.value[part] = k == 0 ? parts[part] : end.value[part];
            end.roughness[part] += 2 * tap * (parts[part] - end.value[part]);
        }
        tap = -tap * (FILTER_REACH - k) / (FILTER_REACH + k + 1);
    }
    return end;
}

static model model_at(const nb_host *host, const nb_curve *curve, int64_t n) {
    return (model){host, curve, n, {model_end(host, curve, n), model_end(host, curve->mirror, n)}};
}

/* A kink: its Fourier coefficient at n + 1, over f(s) - f(end), times cot(distance / 2). */
static double kink_remainder(const end_model *end, int64_t n, nb_real distance, nb_real lambda) {
    const nb_real roughness = fabsq(end->roughness[0] - lambda * end->roughness[1]);
    const nb_real gap = fabsq(end->value[0] - lambda * end->value[1]);
    const double strength = roughness < gap ? (double)(roughness / gap) : 1;
    return 12 * strength / (double)(n + 1) / fabs((double)tanq(distance / 2));
}

/* A flat end, f ~ t^p: the roots s exp(2 pi i / p) make a layer that decays from it. */
static double flat_remainder(const model *m, const nb_curve *curve, nb_real distance) {
    const double size = (double)(m->n + 1);
    const nb_real t = fminq(0.5, fmaxq(distance, 32 / size));
    const nb_real end = m->host->value(curve, 0);
    const double local =
        (double)log2q((m->host->value(curve, t) - end) / (m->host->value(curve, t / 2) - end));
    const double order = isfinite(local) ? fmax(local, curve->end_order) : curve->end_order;
    if (!(order > 2.2)) {
        return 0;
    }
    return 2 * order * exp(-0.9 * size * (double)distance * sin(2 * M_PI / fmax(4, order)));
}

static double modelled_remainder(const model *m, const equation *e, nb_real s) {
    const nb_real lambda = m->host->value(e->curve, s);
    const int near = e->sign == 1 ? 0 : 1;
    return kink_remainder(&m->ends[near], m->n, s, lambda) +
           kink_remainder(&m->ends[1 - near], m->n, NB_PI - s, -lambda) +
           flat_remainder(m, e->curve, s) + flat_remainder(m, e->curve->mirror, NB_PI - s);
}

/* At a pole t^a, the outermost eigenvalue is about the mean of f over its cell, f(s) / (1 + a). */
static nb_real error_at_pole(const equation *e, nb_real s, nb_real lambda) {
    if (e->j > 1 || e->curve->has_roots || e->curve->phase_is_exact ||
        fabsq(e->host->value(e->curve, 0)) < 1e3 * fabsq(lambda)) {
        return 0;
    }
    const nb_real exponent = log2q(fabsq(lambda / e->host->value(e->curve, s / 2)));
    return fabsq(lambda) / fmaxq(1e-6, 1 + exponent);
}

/* The error in lambda that a remainder can cause, with up to `most` of eta's own error. */
static nb_real error_of_remainder(const equation *e, nb_real s, double remainder, double most) {
    const nb_host *host = e->host;
    nb_real eta[2] = {0, 0};
    remainder += e->curve->has_roots ? 0 : fmin(most, host->phase(e->curve, s, 1, eta));
    const nb_real size = (nb_real)(e->n + 1);
    const nb_real shift = remainder / fmaxq(size / 4, size + fminq(0, eta[1])) + 1e-28 * s;
    const nb_real lambda = host->value(e->curve, s);
    /* Half the way to an end stands for the end, which may be a pole. */
    const nb_real above = host->value(e->curve, fminq(s + shift, (s + NB_PI) / 2)) - lambda;
    const nb_real below = lambda - host->value(e->curve, fmaxq(s - shift, s / 2));
    return fmaxq(above, below) + error_at_pole(e, s, lambda) +
           fmax(1e-29, 64 * e->tolerance) * fabsq(lambda) + e->curve->noise;
}

/* The largest remainder at size n that the model does not cover, and the errors, if wanted. */
static double measure_unexplained(const nb_job *job, int64_t n, nb_real *errors) {
    const nb_host *host = job->host;
    const nb_curve *curve = NULL;
    nb_real exact[LAST_TRIAL];
    nb_real bound = 0;
    nb_error ignored;
    if (host->curve(job->problem, n, &curve, &ignored) != NB_OK ||
        host->reference(job->problem, n, 1, n, exact, &bound, &ignored) != NB_OK) {
        return NAN;
    }
    const model small = model_at(host, curve, n);
    double unexplained = 0;
    for (int64_t j = 1; j <= n; j++) {
        const equation e = equation_for(host, curve, n, j, n == job->n ? job->tolerance : 1e-30);
        const nb_real s = equation_solve(&e);
        const nb_real error = fabsq(host->value(e.curve, s) - e.sign * exact[j - 1]);
        if (errors != NULL) {
            errors[j - 1] = 1.5 * error + bound;
        } else if (error >
                   bound + error_of_remainder(&e, s, modelled_remainder(&small, &e, s), 1e-9)) {
            const nb_real shift = fabsq(host->inverse(e.curve, e.sign * exact[j - 1]) - s);
            unexplained = fmax(unexplained, (double)shift * (double)(n + 1));
        }
    }
    return unexplained;
}

/* Follows the unexplained remainder up the sizes until it vanishes, else extends it as a power. */
static double extend_unexplained(const nb_job *job) {
    int64_t n = FIRST_TRIAL;
    double before = measure_unexplained(job, n, NULL);
    double now = before;
    do {
        before = now;
        n *= 2;
        now = measure_unexplained(job, n, NULL);
    } while (now > 0 && n < LAST_TRIAL && 2 * n <= job->n);
    const double rate = now > 0 ? fmin(12, fmax(0, log2(before / now) - 0.5)) : 0;
    return 8 * now * pow((double)n / (double)job->n, rate);
}

static void get_ready(const nb_job *job, estimator *own) {
    pthread_mutex_lock(&own->lock);
    if (!own->ready) {
        own->is_measured = job->n <= (int64_t)2 * FIRST_TRIAL;
        own->model = model_at(job->host, job->curve, job->n);
        own->unexplained = own->is_measured ? measure_unexplained(job, job->n, own->measured)
                                            : extend_unexplained(job);
        own->ready = true;
    }
    pthread_mutex_unlock(&own->lock);
}

nb_real estimate_error(const nb_job *job, int64_t j, nb_real lambda) {
    const equation e = equation_for(job->host, job->curve, job->n, j, job->tolerance);
    if (job->curve->has_roots || job->curve->phase_is_exact) {
        const nb_real theta = NB_PI * (nb_real)e.j / (nb_real)(e.n + 1);
        /* For a band only the scale of s matters, and solving again may be dear. */
        return !job->curve->has_roots ? error_of_remainder(&e, equation_solve(&e), 0, INFINITY)
                                      : 1e-26 * fabsq(lambda) + error_of_remainder(&e, theta, 0, 0);
    }
    estimator *own = (estimator *)job->planned;
    get_ready(job, own);
    if (isnan(own->unexplained)) {
        return NAN;
    }
    if (own->is_measured) {
        return own->measured[j - 1];
    }
    const nb_real s = equation_solve(&e);
    return error_of_remainder(&e, s, own->unexplained + modelled_remainder(&own->model, &e, s),
                              INFINITY);
}

nb_status estimate_plan(const nb_job *job, void **planned, nb_error *error) {
    (void)job;
    estimator *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    pthread_mutex_init(&made->lock, NULL);
    *planned = made;
    return NB_OK;
}

void estimate_release(void *planned) {
    pthread_mutex_destroy(&((estimator *)planned)->lock);
    free(planned);
}
