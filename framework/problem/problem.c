#include "problem/problem.h"

#include "base/array.h"
#include "base/text.h"
#include "problem/column.h"

#include <inttypes.h>
#include <quadmath.h>
#include <stdlib.h>

/* What is known of f/g at one n, or at all n if it does not depend on n. */
typedef struct nb_profile {
    int64_t n;
    nb_status status;
    nb_error error;
    nb_function f, g;
    nb_shape shape;
    bool has_curves;
    nb_host_curve curves[2];
    struct nb_profile *next;
} profile;

nb_status nb_pencil_open(nb_session *session, const char *symbol, const char *precond,
                         nb_pencil **pencil, nb_error *error) {
    nb_pencil *made = *pencil = calloc(1, sizeof *made);
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    made->session = session;
    pthread_mutex_init(&made->lock, NULL);
    nb_status status = nb_symbol_open(session, symbol, &made->f, error);
    if (status == NB_OK && precond != NULL) {
        status = nb_symbol_open(session, precond, &made->g, error);
    }
    if (status != NB_OK) {
        nb_pencil_close(made);
        *pencil = NULL;
        return status;
    }
    const nb_symbol_instance *f = &made->f.instance;
    const nb_symbol_instance *g = &made->g.instance;
    const bool dense = f->bandwidth == NB_DENSE || g->bandwidth == NB_DENSE;
    made->as_given = made->increasing =
        (nb_view){.visible = {.size = sizeof(nb_problem),
                              .has_preconditioner = precond != NULL,
                              .depends_on_n = f->depends_on_n || g->depends_on_n,
                              .bandwidth = dense ? NB_DENSE : nb_max(f->bandwidth, g->bandwidth)},
                  .pencil = made};
    return NB_OK;
}

void nb_pencil_close(nb_pencil *pencil) {
    if (pencil == NULL) {
        return;
    }
    while (pencil->profiles != NULL) {
        profile *old = pencil->profiles;
        pencil->profiles = old->next;
        if (old->has_curves) {
            nb_curves_clear(old->curves);
        }
        nb_function_clear(&old->f);
        nb_function_clear(&old->g);
        free(old);
    }
    nb_symbol_close(&pencil->f);
    nb_symbol_close(&pencil->g);
    pthread_mutex_destroy(&pencil->lock);
    free(pencil);
}

static nb_status examine_preconditioner(const nb_pencil *pencil, profile *p) {
    nb_shape shape;
    nb_status status = nb_function_init(&p->g, &pencil->g, p->n, &p->error);
    if (status == NB_OK) {
        status = nb_find_shape(&p->g, NULL, &shape, &p->error);
    }
    if (status == NB_OK && shape.negative_at >= 0) {
        status = NB_FAIL(&p->error, NB_BAD_INPUT,
                         "a preconditioner must not be negative, but this is at t = %.6g",
                         shape.negative_at);
    } else if (status == NB_OK && shape.trend == NB_CONSTANT && shape.size == 0) {
        status = NB_FAIL(&p->error, NB_BAD_INPUT, "a preconditioner must not be zero throughout");
    } else if (status == NB_OK && shape.inner_zero_at >= 0) {
        return NB_FAIL(&p->error, NB_NOT_APPLICABLE,
                       "the preconditioner vanishes inside, at t = %.4g", shape.inner_zero_at);
    }
    return nb_blame(&p->error, status == NB_NOT_APPLICABLE ? NB_BAD_INPUT : status, pencil->g.spec);
}

/* Only its integral tells whether a symbol with a pole at an end has a matrix at all. */
static nb_status require_entries(const nb_open_symbol *symbol, int64_t n, nb_error *error) {
    if (symbol == NULL || symbol->parts.coefficients != NULL ||
        (finiteq(symbol->parts.value(symbol->instance.state, n, 0)) &&
         fabsq(symbol->parts.value(symbol->instance.state, n, NB_PI)) <=
             1e9 * fabsq(symbol->parts.value(symbol->instance.state, n, 3)))) {
        return NB_OK;
    }
    nb_real diagonal = 0;
    nb_real uncertainty = 0;
    return nb_symbol_column(symbol, n, 1, &diagonal, &uncertainty, error);
}

static nb_status examine(const nb_pencil *pencil, profile *p) {
    const bool preconditioned = nb_pencil_preconditioner(pencil) != NULL;
    nb_status status = require_entries(&pencil->f, p->n, &p->error);
    if (status == NB_OK) {
        status = require_entries(nb_pencil_preconditioner(pencil), p->n, &p->error);
    }
    if (status == NB_OK && preconditioned) {
        status = examine_preconditioner(pencil, p);
    }
    if (status == NB_OK) {
        status = nb_function_init(&p->f, &pencil->f, p->n, &p->error);
    }
    if (status == NB_OK) {
        status = nb_find_shape(&p->f, preconditioned ? &p->g : NULL, &p->shape, &p->error);
    }
    return status;
}

static nb_status find_profile(nb_pencil *pencil, int64_t n, profile **found, nb_error *error) {
    pthread_mutex_lock(&pencil->lock);
    profile *p = pencil->profiles;
    while (p != NULL && pencil->as_given.visible.depends_on_n && p->n != n) {
        p = p->next;
    }
    if (p == NULL) {
        p = calloc(1, sizeof *p);
        if (p != NULL) {
            p->n = n;
            p->status = examine(pencil, p);
            p->next = pencil->profiles;
            pencil->profiles = p;
        }
    }
    pthread_mutex_unlock(&pencil->lock);
    *found = p;
    if (p == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    if (p->status != NB_OK) {
        *error = p->error;
    }
    return p->status;
}

nb_status nb_pencil_shape(nb_pencil *pencil, int64_t n, nb_shape *shape, nb_error *error) {
    profile *p = NULL;
    const nb_status status = find_profile(pencil, n, &p, error);
    if (status == NB_OK) {
        *shape = p->shape;
    }
    return status;
}

nb_status nb_pencil_validate(nb_pencil *pencil, int64_t n, nb_error *error) {
    nb_shape shape;
    const nb_status status = nb_pencil_shape(pencil, n, &shape, error);
    if (status != NB_NOT_APPLICABLE) {
        return status;
    }
    /* A symbol that cannot be examined is still a matrix, if it has entries. */
    nb_real diagonal = 0;
    return nb_problem_column(&pencil->as_given.visible, NB_MATRIX_F, n, 1, &diagonal, error);
}

static nb_status require_monotone(const nb_pencil *pencil, const profile *p, nb_error *error) {
    const bool falls = p->shape.trend == NB_FALLS;
    const nb_orientation orientation = pencil->increasing.orientation;
    if (p->shape.trend == NB_TURNS) {
        nb_explain(error, "the symbol is not monotone: it turns at t = %.4g", p->shape.turn);
    } else if (p->shape.trend == NB_CONSTANT) {
        nb_explain(error, "the symbol is constant");
    } else if (pencil->oriented && falls != (orientation.reflect != orientation.negate)) {
        nb_explain(error, "the symbol changes its direction with n");
    } else {
        return NB_OK;
    }
    if (pencil->as_given.visible.depends_on_n) {
        nb_append(error, " (n = %" PRId64 ")", p->n);
    }
    return NB_NOT_APPLICABLE;
}

nb_status nb_pencil_orient(nb_pencil *pencil, int64_t n, nb_error *error) {
    profile *p = NULL;
    nb_status status = find_profile(pencil, n, &p, error);
    if (status == NB_OK) {
        status = require_monotone(pencil, p, error);
    }
    if (status == NB_OK && !pencil->oriented) {
        /* The end nearer to zero goes to theta = 0, where angles have the most digits. */
        const bool reflect = fabsq(p->shape.ends[1]) < fabsq(p->shape.ends[0]);
        pencil->increasing.orientation =
            (nb_orientation){reflect, reflect != (p->shape.trend == NB_FALLS)};
        pencil->oriented = true;
    }
    return status;
}

nb_status nb_problem_curve(const nb_problem *problem, int64_t n, const nb_curve **curve,
                           nb_error *error) {
    nb_pencil *pencil = nb_problem_inside(problem)->pencil;
    if (problem != &pencil->increasing.visible) {
        return NB_FAIL(error, NB_FAILED,
                       "only a method with NB_METHOD_MONOTONE can ask for a curve");
    }
    profile *p = NULL;
    nb_status status = find_profile(pencil, n, &p, error);
    if (status == NB_OK) {
        status = require_monotone(pencil, p, error);
    }
    if (status != NB_OK) {
        return status;
    }
    pthread_mutex_lock(&pencil->lock);
    if (!p->has_curves) {
        nb_curves_init(p->curves, &p->f, problem->has_preconditioner ? &p->g : NULL,
                       pencil->increasing.orientation);
        p->has_curves = true;
    }
    pthread_mutex_unlock(&pencil->lock);
    *curve = &p->curves[0].visible;
    return NB_OK;
}

nb_status nb_problem_column(const nb_problem *problem, nb_matrix matrix, int64_t n, int64_t count,
                            nb_real *entries, nb_error *error) {
    const nb_view *view = nb_problem_inside(problem);
    const bool is_f = matrix == NB_MATRIX_F;
    nb_real uncertainty = 0;
    const nb_status status =
        nb_symbol_column(is_f ? &view->pencil->f : nb_pencil_preconditioner(view->pencil), n, count,
                         entries, &uncertainty, error);
    for (int64_t k = 0; k < count; k++) {
        if ((is_f && view->orientation.negate) != (view->orientation.reflect && k % 2 == 1)) {
            entries[k] = -entries[k];
        }
    }
    return status;
}
