/* An eigenvector is a sum of exp(+-isk) and w_i^(+-k), w_i = exp(kappa_i). Its boundary conditions
 * hold if (n+1) s + 2 arg P(exp(is)) = pi j, where P(0) = 1, P has one degree per root, and
 *
 *     P(w_i) + p w_i^-(n+1) P(1/w_i) = 0,    p = +1 for odd j, -1 for even j.
 *
 * This is the boundary determinant, expanded along its oscillating column. Without the second term,
 * P = prod (1 - w/w_i) and its phase is eta. So only the roots that reach the other end need a
 * linear system. It is solved in powers of w - 1, with the bits that close roots cost. */
#include "layer.h"

#include <nasbench/multiprecision.h>
#include <nasbench/phase.h>

#include <math.h>
#include <mpc.h>

typedef struct workspace {
    int roots, reaching; /* the reaching roots come first */
    mpc_t w[NB_MAX_ROOTS];
    mpc_t rows[NB_MAX_ROOTS][NB_MAX_ROOTS + 1];
    mpc_t circle; /* exp(is) */
    mpc_t point, base, term, ratio;
} workspace;

/* A root matters while Re kappa (n+1) is below this. */
static double reach(const equation *e) {
    return 6 - log(e->tolerance);
}

bool layer_may_matter(const equation *e, nb_real s) {
    return !(e->host->decay(e->curve, s) * (double)(e->n + 1) > reach(e));
}

static int sort_reaching_first(const equation *e, nb_complex *kappa, int count) {
    int reaching = 0;
    for (int i = 0; i < count; i++) {
        if ((double)kappa[i].re * (double)(e->n + 1) <= reach(e)) {
            const nb_complex moved = kappa[i];
            kappa[i] = kappa[reaching];
            kappa[reaching++] = moved;
        }
    }
    return reaching;
}

static double distance_from_an_end(nb_complex kappa) {
    return hypot((double)kappa.re, (double)remainderq(kappa.im, NB_PI));
}

/* A zero that f and g share gives w = +-1, maybe several times. The conditions are even in kappa,
 * so distinct roots this close give their confluent limit. */
static void separate_shared_zeros(const equation *e, nb_complex *kappa, int count) {
    const double h = 1 / (double)(e->n + 1);
    for (int i = 0; i < count; i++) {
        if (distance_from_an_end(kappa[i]) < 1e-15 * h) {
            kappa[i] = (nb_complex){1e-18 * h * (i + 1), fabsq(kappa[i].im) > 1 ? NB_PI : 0};
        }
    }
}

static mpfr_prec_t bits_needed(const nb_complex *kappa, int reaching) {
    double bits = 224;
    for (int i = 0; i < reaching; i++) {
        bits += 16 + 2 * fmax(0, -log2(distance_from_an_end(kappa[i])));
    }
    return (mpfr_prec_t)bits;
}

/* exp(kappa), from whichever of +1 and -1 is nearer. Roots that rounding has made equal are moved
 * apart by the nudge. */
static void set_exponential(mpc_t w, nb_complex kappa, int nudge, mpc_t scratch) {
    const nb_real turns = rintq(kappa.im / NB_PI);
    const nb_complex offset = nb_complex_expm1((nb_complex){kappa.re, kappa.im - turns * NB_PI});
    mpfr_set_float128(mpc_realref(w), offset.re, MPFR_RNDN);
    mpfr_set_float128(mpc_imagref(w), offset.im, MPFR_RNDN);
    mpc_mul_si(scratch, w, nudge, MPC_RNDNN);
    mpc_mul_2si(scratch, scratch, -120, MPC_RNDNN);
    mpc_add(w, w, scratch, MPC_RNDNN);
    mpc_add_ui(w, w, 1, MPC_RNDNN);
    if ((int)turns % 2 != 0) {
        mpc_neg(w, w, MPC_RNDNN);
    }
}

/* term *= prod (w_k - point), over the roots that do not reach */
static void multiply_by_distant_factors(workspace *s) {
    for (int k = s->reaching; k < s->roots; k++) {
        mpc_sub(s->base, s->w[k], s->point, MPC_RNDNN);
        mpc_mul(s->term, s->term, s->base, MPC_RNDNN);
    }
}

/* row_r += term (point - 1)^r, times the distant factors */
static void add_condition(workspace *s, mpc_t *row) {
    multiply_by_distant_factors(s);
    mpc_sub_ui(s->base, s->point, 1, MPC_RNDNN);
    for (int r = 0; r <= s->reaching; r++) {
        mpc_add(row[r], row[r], s->term, MPC_RNDNN);
        mpc_mul(s->term, s->term, s->base, MPC_RNDNN);
    }
}

/* mpc_pow_ui rounds correctly, which is slow and not needed. */
static void multiply_by_power(workspace *s, int64_t exponent) {
    mpc_set(s->base, s->point, MPC_RNDNN);
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1) {
            mpc_mul(s->term, s->term, s->base, MPC_RNDNN);
        }
        mpc_sqr(s->base, s->base, MPC_RNDNN);
    }
}

static void set_conditions(workspace *s, const equation *e) {
    for (int i = 0; i < s->reaching; i++) {
        mpc_set(s->point, s->w[i], MPC_RNDNN);
        mpc_set_si(s->term, 1, MPC_RNDNN);
        add_condition(s, s->rows[i]);
        mpc_ui_div(s->point, 1, s->w[i], MPC_RNDNN);
        mpc_set_si(s->term, e->j % 2 == 1 ? 1 : -1, MPC_RNDNN);
        multiply_by_power(s, e->n + 1);
        add_condition(s, s->rows[i]);
    }
}

/* Gauss-Jordan elimination. The null vector is then (-last column, 1). */
static void eliminate(workspace *s) {
    const int size = s->reaching;
    for (int column = 0; column < size; column++) {
        for (int i = column + 1; i < size; i++) {
            const bool larger = mpc_cmp_abs(s->rows[i][column], s->rows[column][column]) > 0;
            for (int r = column; larger && r <= size; r++) {
                mpc_swap(s->rows[i][r], s->rows[column][r]);
            }
        }
        mpc_ui_div(s->base, 1, s->rows[column][column], MPC_RNDNN);
        for (int r = column + 1; r <= size; r++) {
            mpc_mul(s->rows[column][r], s->rows[column][r], s->base, MPC_RNDNN);
            for (int i = 0; i < size; i++) {
                if (i != column) {
                    mpc_mul(s->term, s->rows[i][column], s->rows[column][r], MPC_RNDNN);
                    mpc_sub(s->rows[i][r], s->rows[i][r], s->term, MPC_RNDNN);
                }
            }
        }
    }
}

/* The reaching part of P at `point`, before it is scaled to P(0) = 1. */
static void evaluate_solution(workspace *s, mpc_t value) {
    mpc_sub_ui(s->base, s->point, 1, MPC_RNDNN);
    mpc_set_ui(value, 1, MPC_RNDNN);
    for (int r = s->reaching - 1; r >= 0; r--) {
        mpc_mul(value, value, s->base, MPC_RNDNN);
        mpc_sub(value, value, s->rows[r][s->reaching], MPC_RNDNN);
    }
}

static nb_real argument(const mpc_t z) {
    return atan2q(mpfr_get_float128(mpc_imagref(z), MPFR_RNDN),
                  mpfr_get_float128(mpc_realref(z), MPFR_RNDN));
}

/* 2 arg of P over prod (1 - w/w_i). It is small enough to need no branch of its own. */
static nb_real phase_beyond_eta(workspace *s) {
    mpc_srcptr w = s->circle;
    mpc_ptr ratio = s->ratio;
    mpc_set_ui(s->point, 0, MPC_RNDNN);
    evaluate_solution(s, s->term);
    mpc_set(s->point, w, MPC_RNDNN);
    evaluate_solution(s, ratio);
    for (int i = 0; i < s->reaching; i++) {
        mpc_mul(ratio, ratio, s->w[i], MPC_RNDNN);
        mpc_sub(s->base, s->w[i], w, MPC_RNDNN);
        mpc_mul(s->term, s->term, s->base, MPC_RNDNN);
    }
    mpc_div(ratio, ratio, s->term, MPC_RNDNN);
    return 2 * argument(ratio);
}

/* The residual up to whole turns, arg(-p w^(n+1) P(w) / P(1/w)). Rounding the roots acts on this
 * form like rounding the symbol, even where they crowd around w. */
static nb_real residual_within_turn(workspace *s, const equation *e) {
    mpc_srcptr w = s->circle;
    mpc_ptr ratio = s->ratio;
    mpc_set(s->point, w, MPC_RNDNN);
    evaluate_solution(s, s->term);
    multiply_by_distant_factors(s);
    multiply_by_power(s, e->n + 1);
    mpc_mul_si(ratio, s->term, e->j % 2 == 1 ? -1 : 1, MPC_RNDNN);
    mpc_ui_div(s->point, 1, w, MPC_RNDNN);
    evaluate_solution(s, s->term);
    multiply_by_distant_factors(s);
    mpc_div(ratio, ratio, s->term, MPC_RNDNN);
    return argument(ratio);
}

/* Starts each number at zero, or clears it if bits is 0. */
static void set_up(mpc_t *numbers, int count, mpfr_prec_t bits) {
    for (int i = 0; i < count; i++) {
        if (bits == 0) {
            mpc_clear(numbers[i]);
        } else {
            mpc_init2(numbers[i], bits);
            mpc_set_ui(numbers[i], 0, MPC_RNDNN);
        }
    }
}

static void set_up_all(workspace *s, mpfr_prec_t bits) {
    set_up(s->w, s->roots, bits);
    for (int i = 0; i < s->reaching; i++) {
        set_up(s->rows[i], s->reaching + 1, bits);
    }
    set_up(&s->circle, 1, bits);
    set_up(&s->ratio, 1, bits);
    set_up(&s->point, 1, bits);
    set_up(&s->base, 1, bits);
    set_up(&s->term, 1, bits);
}

nb_real layer_residual(const void *context, nb_real s) {
    const equation *e = context;
    nb_complex kappa[NB_MAX_ROOTS];
    workspace work;
    work.roots = e->host->roots(e->curve, s, kappa);
    if (work.roots < 0) {
        return NAN;
    }
    work.reaching = sort_reaching_first(e, kappa, work.roots);
    separate_shared_zeros(e, kappa, work.reaching);
    nb_real phase = 0;
    for (int i = 0; i < work.roots; i++) {
        phase += nb_phase_of_root(kappa[i], s);
    }
    if (work.reaching == 0) {
        return equation_residual(e, s, phase);
    }
    set_up_all(&work, bits_needed(kappa, work.reaching));
    for (int i = 0; i < work.roots; i++) {
        set_exponential(work.w[i], kappa[i], i, work.base);
    }
    set_conditions(&work, e);
    eliminate(&work);
    set_exponential(work.circle, (nb_complex){0, s}, 0, work.base);
    const nb_real rough = equation_residual(e, s, phase + phase_beyond_eta(&work));
    const nb_real fine = residual_within_turn(&work, e);
    set_up_all(&work, 0);
    return fine + 2 * NB_PI * rintq((rough - fine) / (2 * NB_PI));
}
