#include "problem/problem.h"

#include "base/array.h"
#include "base/text.h"
#include "common/accuracy.h"
#include "common/costs.h"
#include "problem/chain.h"
#include "problem/column.h"
#include "problem/entries.h"
#include "problem/ring.h"
#include "problem/weight.h"

#include <inttypes.h>
#include <quadmath.h>
#include <stdlib.h>

#define POLE_AT_PI 1e9 /* pi is rounded, so a pole there shows only as a huge value */

/* How far a problem has been examined. Each stage includes those before it. */
typedef enum stage {
    STAGE_NONE,
    STAGE_PRECONDITIONER,
    STAGE_GLANCE,
    STAGE_SHAPE
} stage;

/* What is known of f/g at one n, or at all n if it does not depend on n. */
typedef struct nb_profile {
    int64_t n;
    stage stage; /* the last that was tried; the status is its own */
    nb_status status;
    nb_error error;
    nb_function f, g;
    nb_real least_g;
    double negative_at;      /* an angle at which g is */
    int64_t indefinite_from; /* an order at which T_n(g) then is; 0 if none is known */
    nb_shape shape;
    nb_chart chart;
    bool has_curves;
    nb_host_curve curves[2];
    struct nb_profile *next;
} profile;

nb_host_problem *nb_problem_new(nb_session *session) {
    nb_host_problem *made = calloc(1, sizeof *made);
    if (made != NULL) {
        made->session = session;
        made->angles[1] = NB_PI;
        made->is_ordinary[0] = made->is_ordinary[1] = true;
        made->as_given = made->increasing = (nb_view){
            .visible = {.size = sizeof(nb_problem), .bandwidth = NB_DENSE}, .problem = made};
        pthread_mutex_init(&made->lock, NULL);
    }
    return made;
}

bool nb_problem_is_integrated(const nb_host_problem *problem) {
    return nb_is_on_circle(&problem->f) || nb_is_on_circle(&problem->g) ||
           (problem->f.parts.value != NULL && problem->f.parts.coefficients == NULL) ||
           (problem->g.parts.value != NULL && problem->g.parts.coefficients == NULL);
}

static void make_views(nb_host_problem *made, bool has_preconditioner) {
    const nb_symbol_instance *f = &made->f.instance;
    const nb_symbol_instance *g = &made->g.instance;
    const bool dense = f->bandwidth == NB_DENSE || g->bandwidth == NB_DENSE;
    made->as_given = made->increasing = (nb_view){
        .visible = {.size = sizeof(nb_problem),
                    .has_preconditioner = has_preconditioner,
                    .depends_on_n = f->depends_on_n || g->depends_on_n,
                    .bandwidth = dense ? NB_DENSE : nb_max(f->bandwidth, g->bandwidth),
                    .kinds = made->f.pattern.kinds | made->g.pattern.kinds,
                    .width =
                        nb_chain_layout(&made->f, has_preconditioner ? &made->g : NULL, 1).width,
                    .entry_seconds =
                        nb_problem_is_integrated(made) ? COST_INTEGRATED_ENTRY : COST_ENTRY},
        .problem = made};
}

nb_status nb_problem_open_from(nb_session *session, nb_source symbol, nb_source precond,
                               nb_host_problem **problem, nb_error *error) {
    nb_host_problem *made = *problem = nb_problem_new(session);
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    precond.wraps = symbol.wraps = symbol.wraps || nb_without_ring(symbol.spec) != symbol.spec;
    symbol.spec = nb_without_ring(symbol.spec);
    nb_status status = nb_symbol_open(session, symbol, &made->f, error);
    if (status == NB_OK && precond.spec != NULL) {
        status = nb_symbol_open(session, precond, &made->g, error);
    }
    if (status == NB_OK) {
        status = nb_close_rings(&made->f, precond.spec != NULL ? &made->g : NULL, &made->is_folded,
                                error);
    }
    if (status != NB_OK) {
        nb_problem_close(made);
        *problem = NULL;
        return status;
    }
    make_views(made, precond.spec != NULL);
    return NB_OK;
}

nb_host_problem *nb_problem_of_weight(const nb_host_problem *problem) {
    nb_host_problem *made = nb_problem_new(problem->session);
    if (made != NULL) {
        made->f = problem->g;
        made->is_borrowed = true;
        make_views(made, false);
    }
    return made;
}

nb_status nb_problem_open(nb_session *session, const char *symbol, const char *precond,
                          nb_host_problem **problem, nb_error *error) {
    return nb_problem_open_from(session, (nb_source){.spec = symbol, .asked_order = -1},
                                (nb_source){.spec = precond, .asked_order = -1}, problem, error);
}

void nb_problem_close(nb_host_problem *problem) {
    if (problem == NULL) {
        return;
    }
    while (problem->profiles != NULL) {
        profile *old = problem->profiles;
        problem->profiles = old->next;
        if (old->has_curves) {
            nb_curves_clear(old->curves);
        }
        nb_function_clear(&old->f);
        nb_function_clear(&old->g);
        free(old->chart.cells);
        free(old);
    }
    nb_chain_free(problem->chains);
    if (!problem->is_borrowed) {
        nb_symbol_close(&problem->f);
    }
    nb_symbol_close(&problem->g);
    pthread_mutex_destroy(&problem->lock);
    free(problem);
}

nb_status nb_problem_order(const nb_host_problem *problem, int64_t *n, nb_error *error) {
    *n = problem->f.instance.order;
    return *n > 0 ? nb_require_like_orders(&problem->f, &problem->g, *n, false, error)
                  : NB_FAIL(error, NB_BAD_INPUT, "--n is missing, as in --n 4096; see --help");
}

static nb_status examine_preconditioner(const nb_host_problem *problem, profile *p) {
    nb_shape shape = {0};
    nb_chart chart = {0};
    /* Without a symbol, it is for the solver to find out whether T_n(g) is definite. */
    NB_TRY(nb_function_init(&p->g, &problem->g, p->n, &p->error));
    nb_status status = nb_find_shape(&p->g, NULL, NB_FIND_SIGN, &shape, &chart, &p->error);
    free(chart.cells);
    p->least_g = shape.least;
    if (status == NB_OK && shape.negative_at >= 0) {
        /* Its matrix may still be definite, up to some order. */
        p->negative_at = shape.negative_at;
        NB_TRY(nb_first_indefinite_order(&problem->g, p->n, &p->indefinite_from, &p->error));
        return NB_FAIL(&p->error, NB_NOT_APPLICABLE,
                       "the preconditioner's symbol is negative at t = %.4g", shape.negative_at);
    }
    if (status == NB_OK && shape.trend == NB_CONSTANT && shape.size == 0) {
        status = NB_FAIL(&p->error, NB_BAD_INPUT, "a preconditioner must not be zero throughout");
    } else if (status == NB_OK && shape.inner_zero_at >= 0) {
        return NB_FAIL(&p->error, NB_NOT_APPLICABLE,
                       "the preconditioner vanishes inside, at t = %.4g", shape.inner_zero_at);
    }
    return nb_blame(&p->error, status == NB_NOT_APPLICABLE ? NB_BAD_INPUT : status,
                    problem->g.spec);
}

/* Only its integral tells whether a symbol with a pole at an end has a matrix at all. */
static nb_status require_entries(const nb_open_symbol *symbol, int64_t n, nb_error *error) {
    if (symbol == NULL || symbol->parts.coefficients != NULL || nb_is_patterned(symbol) ||
        (finiteq(symbol->parts.value(symbol->instance.state, n, 0)) &&
         fabsq(symbol->parts.value(symbol->instance.state, n, NB_PI)) <=
             POLE_AT_PI * fabsq(symbol->parts.value(symbol->instance.state, n, 3)))) {
        return NB_OK;
    }
    nb_real diagonal = 0;
    nb_real uncertainty = 0;
    return nb_symbol_column(symbol, n, 1, &diagonal, &uncertainty, error);
}

static nb_status examine(const nb_host_problem *problem, profile *p) {
    const nb_open_symbol *preconditioner = nb_problem_preconditioner(problem);
    const nb_function *g = preconditioner != NULL ? &p->g : NULL;
    if (p->stage == STAGE_PRECONDITIONER) {
        NB_TRY(require_entries(preconditioner, p->n, &p->error));
        return g != NULL && !nb_is_patterned(preconditioner) ? examine_preconditioner(problem, p)
                                                             : NB_OK;
    }
    if (!nb_is_real_toeplitz(&problem->as_given.visible)) {
        return NB_FAIL(&p->error, NB_NOT_APPLICABLE, "the matrix has %.100s",
                       nb_name_kinds(problem->as_given.visible.kinds).message);
    }
    if (p->stage == STAGE_GLANCE) {
        NB_TRY(nb_function_init(&p->f, &problem->f, p->n, &p->error));
        return nb_find_shape(&p->f, g, NB_GLANCE, &p->shape, &p->chart, &p->error);
    }
    if (p->f.is_short_band && (g == NULL || g->is_short_band)) {
        return NB_OK;
    }
    NB_TRY(require_entries(&problem->f, p->n, &p->error));
    return nb_find_shape(&p->f, g, NB_FIND_TREND, &p->shape, &p->chart, &p->error);
}

static nb_status find_profile(nb_host_problem *problem, int64_t n, stage needed, profile **found,
                              nb_error *error) {
    pthread_mutex_lock(&problem->lock);
    profile *p = problem->profiles;
    while (p != NULL && problem->as_given.visible.depends_on_n && p->n != n) {
        p = p->next;
    }
    if (p == NULL) {
        p = calloc(1, sizeof *p);
        if (p != NULL) {
            p->n = n;
            p->next = problem->profiles;
            problem->profiles = p;
        }
    }
    while (p != NULL && p->stage < needed && p->status == NB_OK) {
        p->stage++;
        p->status = examine(problem, p);
    }
    pthread_mutex_unlock(&problem->lock);
    *found = p;
    if (p == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    if (p->status == NB_OK || p->stage > needed) {
        return NB_OK;
    }
    *error = p->error;
    return p->status;
}

nb_status nb_problem_shape(nb_host_problem *problem, int64_t n, nb_shape *shape, nb_error *error) {
    profile *p = NULL;
    NB_TRY(find_profile(problem, n, STAGE_SHAPE, &p, error));
    *shape = p->shape;
    return NB_OK;
}

nb_real nb_problem_value(nb_host_problem *problem, int64_t n, nb_real theta) {
    profile *p = NULL;
    nb_error ignored;
    if (find_profile(problem, n, STAGE_SHAPE, &p, &ignored) != NB_OK) {
        return __builtin_nan("");
    }
    return nb_function_ratio(&p->f, nb_problem_preconditioner(problem) != NULL ? &p->g : NULL,
                             (nb_angle){false, theta});
}

nb_real nb_problem_floor(nb_host_problem *problem, int64_t n) {
    profile *p = NULL;
    nb_error ignored;
    return find_profile(problem, n, STAGE_GLANCE, &p, &ignored) == NB_OK
               ? error_floor(p->shape.changes_sign ? -p->shape.size : 0, p->shape.size)
               : 0;
}

nb_real nb_problem_perturbation(nb_host_problem *problem, int64_t n, nb_real lambda) {
    const nb_real of_g = problem->g.instance.perturbation;
    const nb_real shift = problem->f.instance.perturbation + fabsq(lambda) * of_g;
    profile *p = NULL;
    nb_error ignored;
    if (nb_problem_preconditioner(problem) == NULL) {
        return shift;
    }
    const bool has_symbol = find_profile(problem, n, STAGE_PRECONDITIONER, &p, &ignored) == NB_OK;
    const nb_real least = fmaxq(problem->least_of_g, has_symbol ? p->least_g : 0);
    return least > of_g ? shift / (least - of_g) : __builtin_inf();
}

nb_status nb_problem_admit(nb_host_problem *problem, int64_t n, nb_error *error) {
    NB_TRY(nb_require_order(&problem->f, n, error));
    NB_TRY(nb_require_order(&problem->g, n, error));
    NB_TRY(nb_require_like_orders(&problem->f, &problem->g, n, true, error));
    profile *p = NULL;
    const nb_status status = find_profile(problem, n, STAGE_PRECONDITIONER, &p, error);
    if (p != NULL && p->indefinite_from > 0 && n >= p->indefinite_from) {
        nb_explain(error,
                   "a preconditioner must not be negative, but this is at t = %.6g, and its matrix "
                   "is not positive definite from n = %" PRId64 " on",
                   p->negative_at, p->indefinite_from);
        return nb_blame(error, NB_BAD_INPUT, problem->g.spec);
    }
    return status == NB_NOT_APPLICABLE ? NB_OK : status;
}

nb_status nb_problem_validate(nb_host_problem *problem, int64_t n, nb_error *error) {
    NB_TRY(nb_problem_admit(problem, n, error));
    if (!nb_is_real_toeplitz(&problem->as_given.visible)) {
        return NB_OK;
    }
    nb_shape shape;
    const nb_status status = nb_problem_shape(problem, n, &shape, error);
    if (status != NB_NOT_APPLICABLE) {
        return status;
    }
    /* A symbol that cannot be examined is still a matrix, if it has entries. */
    nb_real diagonal = 0;
    return nb_view_column(&problem->as_given.visible, NB_MATRIX_F, n, 1, &diagonal, error);
}

static bool is_sampled(const nb_open_symbol *symbol, bool as_curve) {
    return symbol != NULL && symbol->instance.bandwidth == NB_DENSE &&
           symbol->parts.enclose == NULL && !nb_is_patterned(symbol) &&
           !symbol->instance.is_only_entries &&
           (symbol->parts.coefficients == NULL || (as_curve && !symbol->instance.phase_is_exact));
}

bool nb_problem_is_sampled(const nb_host_problem *problem, bool as_curve) {
    return is_sampled(&problem->f, as_curve) ||
           is_sampled(nb_problem_preconditioner(problem), as_curve);
}

static nb_status require_monotone(const nb_host_problem *problem, const profile *p,
                                  nb_error *error) {
    const bool falls = p->shape.trend == NB_FALLS;
    const nb_orientation orientation = problem->increasing.orientation;
    if (p->shape.trend == NB_TURNS) {
        nb_explain(error, "the symbol is not monotone: it turns at t = %.4g", p->shape.turn);
    } else if (p->shape.trend == NB_CONSTANT) {
        nb_explain(error, "the symbol is constant");
    } else if (problem->oriented && falls != (orientation.reflect != orientation.negate)) {
        nb_explain(error, "the symbol changes its direction with n");
    } else {
        return NB_OK;
    }
    if (problem->as_given.visible.depends_on_n) {
        nb_append(error, " (n = %" PRId64 ")", p->n);
    }
    return NB_NOT_APPLICABLE;
}

nb_status nb_problem_orient(nb_host_problem *problem, int64_t n, nb_error *error) {
    profile *p = NULL;
    NB_TRY(find_profile(problem, n, STAGE_SHAPE, &p, error));
    NB_TRY(require_monotone(problem, p, error));
    if (!problem->oriented) {
        /* The end nearer to zero goes to theta = 0, where angles have the most digits. */
        const bool reflect = fabsq(p->shape.ends[1]) < fabsq(p->shape.ends[0]);
        problem->increasing.orientation =
            (nb_orientation){reflect, reflect != (p->shape.trend == NB_FALLS)};
        problem->oriented = true;
    }
    return NB_OK;
}

static void mark_ends(const nb_host_problem *problem, nb_host_curve pair[2]) {
    for (int side = 0; side < 2; side++) {
        const bool reflect = pair[side].orientation.reflect;
        pair[side].visible.from = reflect ? NB_PI - problem->angles[1] : problem->angles[0];
        pair[side].visible.to = reflect ? NB_PI - problem->angles[0] : problem->angles[1];
        pair[side].visible.is_ordinary_end = problem->is_ordinary[reflect];
    }
}

nb_status nb_view_curve(const nb_problem *visible, int64_t n, const nb_curve **curve,
                        nb_error *error) {
    nb_host_problem *problem = nb_view_of(visible)->problem;
    if (visible != &problem->increasing.visible) {
        return NB_FAIL(error, NB_FAILED,
                       "only a method with NB_METHOD_MONOTONE can ask for a curve");
    }
    profile *p = NULL;
    NB_TRY(find_profile(problem, n, STAGE_SHAPE, &p, error));
    NB_TRY(require_monotone(problem, p, error));
    pthread_mutex_lock(&problem->lock);
    if (!p->has_curves) {
        p->has_curves = true;
        if (!nb_curves_init(p->curves, &p->f, visible->has_preconditioner ? &p->g : NULL, &p->chart,
                            problem->increasing.orientation)) {
            p->status = NB_OUT_OF_MEMORY(&p->error);
        }
        mark_ends(problem, p->curves);
    }
    pthread_mutex_unlock(&problem->lock);
    NB_TRY(find_profile(problem, n, STAGE_SHAPE, &p, error));
    *curve = &p->curves[0].visible;
    return NB_OK;
}

nb_status nb_view_column(const nb_problem *visible, nb_matrix matrix, int64_t n, int64_t count,
                         nb_real *entries, nb_error *error) {
    const nb_view *view = nb_view_of(visible);
    const bool is_f = matrix == NB_MATRIX_F;
    nb_real uncertainty = 0;
    const nb_status status =
        nb_symbol_column(is_f ? &view->problem->f : nb_problem_preconditioner(view->problem), n,
                         count, entries, &uncertainty, error);
    for (int64_t k = 0; k < count; k++) {
        if ((is_f && view->orientation.negate) != (view->orientation.reflect && k % 2 == 1)) {
            entries[k] = -entries[k];
        }
    }
    return status;
}

nb_status nb_view_matrix_error(const nb_problem *visible, int64_t n, nb_real *bound,
                               nb_error *error) {
    return nb_symbol_matrix_error(&nb_view_of(visible)->problem->f, n, bound, error);
}
