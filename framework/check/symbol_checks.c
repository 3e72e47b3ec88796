/* Each part of a symbol against another, or against what the host derives. */
#include "base/array.h"
#include "check/check.h"
#include "phase/sample.h"
#include "problem/column.h"
#include "problem/fourier.h"
#include "problem/problem.h"
#include "reference/reference.h"

#include <nasbench/number.h>

#include <math.h>

enum {
    ORDER = 9, /* so small that terms in h show */
    TERMS = 128,
    ANGLES = 12
};

static const double tolerance = 1e-26;

typedef struct subject {
    nb_host_problem *problem;
    const nb_symbol *parts;
    const nb_symbol_instance *instance;
    nb_real column[TERMS];
    nb_real norm;
} subject;

static nb_real angle_at(int i) {
    return NB_PI * (i + 0.4) / ANGLES;
}

static nb_status open_subject(const nb_candidate *candidate, subject *s, nb_error *error) {
    NB_TRY(nb_problem_open(candidate->session, candidate->spec, NULL, &s->problem, error));
    s->parts = &s->problem->f.parts;
    s->instance = &s->problem->f.instance;
    NB_TRY(
        nb_view_column(&s->problem->as_given.visible, NB_MATRIX_F, ORDER, TERMS, s->column, error));
    s->norm = nb_column_norm(s->column, TERMS);
    return NB_OK;
}

/* Defines NAME, which opens the symbol and hands it to the body that follows. */
#define SYMBOL_CHECK(name)                                                                         \
    static nb_status name##_of(const subject *s, nb_error *error);                                 \
    static nb_status name(const nb_candidate *candidate, nb_error *error) {                        \
        subject s;                                                                                 \
        NB_TRY(open_subject(candidate, &s, error));                                                \
        return name##_of(&s, error);                                                               \
    }                                                                                              \
    static nb_status name##_of(const subject *s, nb_error *error)

SYMBOL_CHECK(finite_parts) {
    for (int i = 0; s->parts->value != NULL && i < ANGLES; i++) {
        if (!finiteq(s->parts->value(s->instance->state, ORDER, angle_at(i)))) {
            return NB_FAIL(error, NB_FAILED, "f(%.4g) is not finite", (double)angle_at(i));
        }
    }
    return NB_OK;
}

static nb_status check_buffer(const nb_candidate *candidate, nb_error *error) {
    nb_open_symbol symbol;
    NB_TRY(
        nb_symbol_open(candidate->session, (nb_source){.spec = candidate->spec}, &symbol, error));
    if (symbol.parts.coefficients == NULL) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it has no coefficients");
    }
    const int64_t bandwidth = symbol.instance.bandwidth;
    for (int64_t count = 1; count <= (bandwidth == NB_DENSE ? 8 : nb_min(8, bandwidth + 1));
         count++) {
        nb_real *a = nb_guarded_new((size_t)count * sizeof *a);
        symbol.parts.coefficients(symbol.instance.state, ORDER, count, a);
        if (!nb_guards_hold(a, (size_t)count * sizeof *a) || !finiteq(nb_column_norm(a, count))) {
            return NB_FAIL(error, NB_FAILED, "asked for %d coefficients, it wrote other entries",
                           (int)count);
        }
    }
    return NB_OK;
}

/* The entries first .. last-1 of the column against the Fourier integrals of f. */
static nb_status compare_with_integrals(const subject *s, int64_t first, int64_t last,
                                        nb_error *error) {
    nb_real integrals[TERMS];
    nb_real uncertainty = 0;
    NB_TRY(nb_fourier_coefficients(&s->problem->f, ORDER, TERMS, integrals, &uncertainty, error));
    for (int64_t k = first; k < last; k++) {
        const nb_real gap = fabsq(integrals[k] - s->column[k]);
        if (!(gap <= tolerance * s->norm + uncertainty)) {
            return NB_FAIL(error, NB_FAILED, "a_%d is %.6g, but f gives %.6g: they differ by %.1e",
                           (int)k, (double)s->column[k], (double)integrals[k], (double)gap);
        }
    }
    return NB_OK;
}

static int64_t given_terms(const subject *s) {
    return s->instance->bandwidth == NB_DENSE ? TERMS
                                              : nb_min(TERMS - 1, s->instance->bandwidth) + 1;
}

SYMBOL_CHECK(coefficients) {
    return s->parts->value == NULL || s->parts->coefficients == NULL
               ? NB_FAIL(error, NB_NOT_APPLICABLE, "it has only one of f and its coefficients")
               : compare_with_integrals(s, 0, given_terms(s), error);
}

SYMBOL_CHECK(bandwidth) {
    return s->parts->value == NULL || given_terms(s) == TERMS
               ? NB_FAIL(error, NB_NOT_APPLICABLE, "it has no f and bandwidth to compare")
               : compare_with_integrals(s, given_terms(s), TERMS, error);
}

SYMBOL_CHECK(dependence) {
    if (s->instance->depends_on_n) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it says that it depends on n");
    }
    nb_real other[TERMS];
    nb_real uncertainty = 0;
    bool same = true;
    if (s->parts->coefficients != NULL) {
        same = nb_symbol_column(&s->problem->f, 1000, TERMS, other, &uncertainty, error) == NB_OK;
        for (int k = 0; k < TERMS; k++) {
            same = same && other[k] == s->column[k];
        }
    }
    if (s->parts->value != NULL) {
        same = same && s->parts->value(s->instance->state, ORDER, 1) ==
                           s->parts->value(s->instance->state, 1000, 1);
    }
    return same ? NB_OK
                : NB_FAIL(error, NB_FAILED, "it changes with n but does not set depends_on_n");
}

SYMBOL_CHECK(powers) {
    const int64_t degree = s->instance->bandwidth;
    if (s->parts->powers == NULL || degree == NB_DENSE || degree > NB_SHORT_BAND) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it has no powers");
    }
    for (int end = 0; end < 2; end++) {
        nb_real c[NB_SHORT_BAND + 1];
        nb_powers derived;
        s->parts->powers(s->instance->state, ORDER, end == 1, c);
        nb_powers_from_column(&derived, s->column, 1, (int)degree, end == 1);
        for (int p = 0; p <= degree; p++) {
            if (!(fabsq(c[p] - derived.rounded[p]) <= tolerance * nb_powers_size(&derived, 1))) {
                return NB_FAIL(error, NB_FAILED, "c_%d about %s is %.6g, but the a_k give %.6g", p,
                               end == 1 ? "pi" : "0", (double)c[p], (double)derived.rounded[p]);
            }
        }
    }
    return NB_OK;
}

static nb_box enclosure(const subject *s, nb_complex middle, nb_complex radius) {
    return s->parts->enclose(s->instance->state, ORDER, (nb_box){middle, radius});
}

static bool holds(nb_box box, nb_complex z) {
    const nb_real slack = tolerance * (fabsq(z.re) + fabsq(z.im));
    return !(fabsq(z.re - box.middle.re) > box.radius.re + slack ||
             fabsq(z.im - box.middle.im) > box.radius.im + slack);
}

SYMBOL_CHECK(enclosures) {
    if (s->parts->enclose == NULL || s->parts->value == NULL) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it has no f and enclosures to compare");
    }
    for (int i = 0; i < 4 * ANGLES; i++) {
        const nb_real theta = angle_at(i / 4);
        const nb_real reach = ldexpq(i % 2 == 0 ? 0.05 : -0.05, -10 * (i % 4 / 2));
        const nb_complex value = {s->parts->value(s->instance->state, ORDER, theta + reach), 0};
        const nb_complex corner =
            enclosure(s, (nb_complex){theta + reach, reach}, (nb_complex){0, 0}).middle;
        if (!holds(enclosure(s, (nb_complex){theta, 0}, (nb_complex){fabsq(reach), 0}), value) ||
            !holds(enclosure(s, (nb_complex){theta, 0}, (nb_complex){fabsq(reach), fabsq(reach)}),
                   corner)) {
            return NB_FAIL(error, NB_FAILED, "the box about %.4g does not hold f at its edge",
                           (double)theta);
        }
    }
    return NB_OK;
}

/* An analytic f has the same slope across the real axis as along it. */
SYMBOL_CHECK(continuation) {
    if (s->parts->enclose == NULL || s->parts->value == NULL) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it has no f and enclosures to compare");
    }
    const nb_real step = 0x1p-40;
    for (int i = 0; i < ANGLES; i++) {
        const nb_real theta = angle_at(i);
        const nb_complex sides = {s->parts->value(s->instance->state, ORDER, theta - step),
                                  s->parts->value(s->instance->state, ORDER, theta + step)};
        const nb_complex f = enclosure(s, (nb_complex){theta, step}, (nb_complex){0, 0}).middle;
        const nb_real gap = fabsq(f.im - (sides.im - sides.re) / 2) / step +
                            fabsq(f.re - (sides.im + sides.re) / 2);
        if (finiteq(enclosure(s, (nb_complex){theta, 0}, (nb_complex){step, step}).radius.re) &&
            !(gap <= 1e-17 * (fabsq(f.re) + fabsq(f.im) / step))) {
            return NB_FAIL(error, NB_FAILED,
                           "at complex angles near %.4g it is not the continuation of f",
                           (double)theta);
        }
    }
    return NB_OK;
}

SYMBOL_CHECK(expansions) {
    if (s->parts->expansions == NULL || s->instance->bandwidth == NB_DENSE) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it has no expansions");
    }
    nb_real a[TERMS][2];
    s->parts->expansions(s->instance->state, ORDER, given_terms(s), 2, &a[0][0]);
    for (int k = 0; k < given_terms(s); k++) {
        if (!(fabsq(a[k][0] + a[k][1] - s->column[k]) <= tolerance * s->norm)) {
            return NB_FAIL(error, NB_FAILED, "the parts of a_%d do not add up to it", k);
        }
    }
    return NB_OK;
}

static nb_status curve_of(const subject *s, bool claimed, const nb_curve **curve, nb_error *error) {
    if (!claimed) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "it does not have this part");
    }
    NB_TRY(nb_problem_orient(s->problem, ORDER, error));
    return nb_view_curve(&s->problem->increasing.visible, ORDER, curve, error);
}

SYMBOL_CHECK(inverse) {
    const nb_curve *curve = NULL;
    NB_TRY(curve_of(s, s->parts->inverse != NULL, &curve, error));
    for (int i = 0; i < ANGLES; i++) {
        const nb_real lambda = nb_curve_value(curve, angle_at(i));
        const nb_real theta = nb_curve_inverse(curve, lambda);
        const nb_real gap = fabsq(nb_curve_value(curve, theta) - lambda);
        if (!(gap <= tolerance * s->norm && theta >= 0 && theta <= NB_PI)) {
            return NB_FAIL(error, NB_FAILED, "f(inverse(lambda)) misses %.6g by %.1e",
                           fabs((double)lambda), (double)gap);
        }
    }
    return NB_OK;
}

/* The plugin's eta, for the curve as the host has turned it. */
static nb_real given_phase(const subject *s, const nb_curve *curve, nb_real angle) {
    const bool reflect = nb_curve_inside(curve)->orientation.reflect;
    const nb_real eta = s->parts->phase(s->instance->state, ORDER, reflect ? NB_PI - angle : angle);
    return reflect ? -eta : eta;
}

SYMBOL_CHECK(phase) {
    const nb_curve *curve = NULL;
    NB_TRY(curve_of(s, s->parts->phase != NULL, &curve, error));
    for (int i = 0; i < ANGLES; i++) {
        const nb_curve *side = i % 2 == 0 ? curve : curve->mirror;
        const nb_phase_sample integral = nb_integrate_phase(side, angle_at(i) / 2);
        const nb_real gap = fabsq(given_phase(s, side, angle_at(i) / 2) - integral.eta);
        if (!(gap <= 1e-20 + integral.noise)) {
            return NB_FAIL(error, NB_FAILED, "eta differs from its integral by %.1e", (double)gap);
        }
    }
    return NB_OK;
}

SYMBOL_CHECK(exactness) {
    const nb_curve *curve = NULL;
    nb_real eigenvalues[ORDER];
    NB_TRY(curve_of(s, s->parts->phase != NULL && s->instance->phase_is_exact, &curve, error));
    NB_TRY(
        nb_reference(&s->problem->increasing.visible, ORDER, 1, ORDER, eigenvalues, NULL, error));
    for (int j = 1; j <= ORDER; j++) {
        const nb_real angle = nb_curve_inverse(curve, eigenvalues[j - 1]);
        const nb_real remainder = (ORDER + 1) * angle + given_phase(s, curve, angle) - NB_PI * j;
        if (!(fabsq(remainder) <= 1e-20)) {
            return NB_FAIL(error, NB_FAILED, "the phase equation has a remainder of %.1e at n = %d",
                           (double)remainder, ORDER);
        }
    }
    return NB_OK;
}

const nb_check nb_symbol_checks[] = {
    {"finite", finite_parts},
    {"buffer", check_buffer},
    {"coefficients", coefficients},
    {"bandwidth", bandwidth},
    {"n-dependence", dependence},
    {"powers", powers},
    {"inverse", inverse},
    {"eta", phase},
    {"exact-phase", exactness},
    {"enclosures", enclosures},
    {"continuation", continuation},
    {"expansions", expansions},
    {"pattern", nb_check_pattern},
    {"rational", nb_check_rational},
    {0},
};
