/* All of it is interpolation at Chebyshev points with 512 bits, where rounding lies so far below
 * any true coefficient that the two cannot be confused. */
#include "cosines.h"

enum {
    MAX_POINTS = 128,
    MAX_DEGREE = 120,
    ROUNDING_BITS = 420, /* a coefficient this far below the largest value is zero */
    CLEAR_BITS = 300     /* the last one of a polynomial is not this far below */
};

typedef struct samples {
    int count;
    mpfr_exp_t exponent; /* of the largest value */
    bool finite;
    mpfr_t cosines[MAX_POINTS], values[MAX_POINTS];
    mpfr_t a[MAX_POINTS];
    mpfr_t x, y, z;
} samples;

static void take_samples(samples *s, const formula *f, int64_t n, int count) {
    s->count = count;
    s->exponent = mpfr_get_emin();
    s->finite = true;
    mpfr_inits2(FORMULA_EXACT_BITS, s->x, s->y, s->z, NULL);
    for (int i = 0; i < count; i++) {
        mpfr_inits2(FORMULA_EXACT_BITS, s->cosines[i], s->values[i], s->a[i], NULL);
        mpfr_const_pi(s->x, MPFR_RNDN);
        mpfr_mul_si(s->x, s->x, 2L * i + 1, MPFR_RNDN);
        mpfr_div_si(s->x, s->x, 2L * count, MPFR_RNDN);
        mpfr_cos(s->cosines[i], s->x, MPFR_RNDN);
        formula_evaluate(f, n, s->x, s->values[i]);
        s->finite = s->finite && mpfr_number_p(s->values[i]);
        if (mpfr_regular_p(s->values[i]) && mpfr_get_exp(s->values[i]) > s->exponent) {
            s->exponent = mpfr_get_exp(s->values[i]);
        }
    }
}

static void clear_samples(samples *s) {
    for (int i = 0; i < s->count; i++) {
        mpfr_clears(s->cosines[i], s->values[i], s->a[i], NULL);
    }
    mpfr_clears(s->x, s->y, s->z, NULL);
}

static bool is_below(const samples *s, const mpfr_t x, int bits) {
    return mpfr_zero_p(x) || (mpfr_regular_p(x) && mpfr_get_exp(x) < s->exponent - bits);
}

static nb_real rounded(const samples *s, const mpfr_t x) {
    return is_below(s, x, ROUNDING_BITS - 2 * s->count) ? 0 : mpfr_get_float128(x, MPFR_RNDN);
}

/* Steps (y, z) = (cos (k-1)t, cos kt) on to k + 1; x is scratch. */
static void next_cosine(samples *s, const mpfr_t cosine) {
    mpfr_mul_2ui(s->x, s->z, 1, MPFR_RNDN);
    mpfr_fms(s->y, s->x, cosine, s->y, MPFR_RNDN);
    mpfr_swap(s->y, s->z);
}

static void transform(samples *s) {
    for (int k = 0; k < s->count; k++) {
        mpfr_set_zero(s->a[k], 1);
    }
    for (int i = 0; i < s->count; i++) {
        mpfr_div_si(s->z, s->values[i], s->count, MPFR_RNDN);
        mpfr_mul(s->y, s->z, s->cosines[i], MPFR_RNDN);
        for (int k = 0; k < s->count; k++) {
            mpfr_add(s->a[k], s->a[k], s->z, MPFR_RNDN);
            next_cosine(s, s->cosines[i]);
        }
    }
}

/* Off the grid, which exposes an alias or a change close to an end. */
static bool holds_at(samples *s, const formula *f, int64_t n, int degree, double angle) {
    mpfr_t cosine;
    mpfr_t rest;
    mpfr_inits2(FORMULA_EXACT_BITS, cosine, rest, NULL);
    mpfr_set_d(s->x, angle, MPFR_RNDN);
    mpfr_cos(cosine, s->x, MPFR_RNDN);
    formula_evaluate(f, n, s->x, rest);
    mpfr_set_ui(s->z, 1, MPFR_RNDN);
    mpfr_set(s->y, cosine, MPFR_RNDN);
    for (int k = 0; k <= degree; k++) {
        mpfr_mul(s->x, s->a[k], s->z, MPFR_RNDN);
        mpfr_mul_2ui(s->x, s->x, k > 0, MPFR_RNDN);
        mpfr_sub(rest, rest, s->x, MPFR_RNDN);
        next_cosine(s, cosine);
    }
    const bool holds = is_below(s, rest, CLEAR_BITS);
    mpfr_clears(cosine, rest, NULL);
    return holds;
}

static int64_t degree_at(const formula *f, int64_t n) {
    static const double angles[] = {1e-15, 1e-3, 0.7, 2.3, 3.141, 3.14159265358979, 0};
    samples s;
    take_samples(&s, f, n, MAX_POINTS);
    transform(&s);
    int degree = MAX_POINTS - 1;
    while (degree > 0 && is_below(&s, s.a[degree], ROUNDING_BITS)) {
        degree--;
    }
    bool banded =
        s.finite && degree <= MAX_DEGREE && (degree == 0 || !is_below(&s, s.a[degree], CLEAR_BITS));
    for (const double *angle = angles; banded && *angle > 0; angle++) {
        banded = holds_at(&s, f, n, degree, *angle);
    }
    clear_samples(&s);
    return banded ? degree : NB_DENSE;
}

int64_t cosines_degree(const formula *f) {
    const int64_t degree = degree_at(f, 997);
    if (!f->uses_n || degree == NB_DENSE) {
        return degree;
    }
    /* A degree that grows with n is no bandwidth. */
    const int64_t later = degree_at(f, 1000000007);
    return later == NB_DENSE || later > degree || degree_at(f, 10) > degree ? NB_DENSE : degree;
}

void cosines_coefficients(const formula *f, int64_t n, int degree, int count, nb_real *a) {
    samples s;
    take_samples(&s, f, n, degree + 1);
    transform(&s);
    for (int k = 0; k < count; k++) {
        a[k] = rounded(&s, s.a[k]);
    }
    clear_samples(&s);
}

/* Divided differences at u = 2 -+ 2 cos t, then from Newton's form to powers. */
void cosines_powers(const formula *f, int64_t n, int degree, bool about_pi, nb_real *c) {
    samples s;
    take_samples(&s, f, n, degree + 1);
    mpfr_t *u = s.cosines;
    for (int i = 0; i <= degree; i++) {
        mpfr_mul_si(u[i], u[i], about_pi ? 2 : -2, MPFR_RNDN);
        mpfr_add_ui(u[i], u[i], 2, MPFR_RNDN);
    }
    for (int order = 1; order <= degree; order++) {
        for (int i = degree; i >= order; i--) {
            mpfr_sub(s.x, s.values[i], s.values[i - 1], MPFR_RNDN);
            mpfr_sub(s.y, u[i], u[i - order], MPFR_RNDN);
            mpfr_div(s.values[i], s.x, s.y, MPFR_RNDN);
        }
    }
    for (int order = degree - 1; order >= 0; order--) {
        for (int i = order; i < degree; i++) {
            mpfr_mul(s.x, u[order], s.values[i + 1], MPFR_RNDN);
            mpfr_sub(s.values[i], s.values[i], s.x, MPFR_RNDN);
        }
    }
    for (int k = 0; k <= degree; k++) {
        c[k] = rounded(&s, s.values[k]);
    }
    clear_samples(&s);
}
