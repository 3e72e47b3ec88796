/* A symbol with its optional preconditioner. This is the one place that turns a shifted, negative
 * or decreasing problem into the increasing one that matrix-less methods see. */
#ifndef NB_PROBLEM_PROBLEM_H
#define NB_PROBLEM_PROBLEM_H

#include "problem/curve.h"
#include "problem/shape.h"

typedef struct nb_host_problem nb_host_problem;

typedef struct nb_view {
    nb_problem visible; /* first, so that a plugin's pointer leads back here */
    nb_host_problem *problem;
    nb_orientation orientation;
} nb_view;

struct nb_host_problem {
    nb_session *session;
    nb_open_symbol f, g;
    nb_view as_given, increasing;
    pthread_mutex_t lock;
    struct nb_profile *profiles;
    struct nb_host_chain *chains;
    const struct nb_dense_solution *solved_ahead; /* with vectors, if an answer holds one */
    const struct nb_branch *origin; /* null unless it is a branch of another problem */
    nb_real angles[2];              /* between which its eigenvalues follow it */
    bool is_ordinary[2];            /* eta may be taken to vanish at 0, and at pi */
    bool oriented;
    bool is_folded;     /* its rows are in the order of nb_site_at */
    bool is_borrowed;   /* f belongs to another problem */
    nb_real least_of_g; /* a bound from below on T_n(g), if an answer has needed one */
};

static inline const nb_view *nb_view_of(const nb_problem *visible) {
    return (const nb_view *)visible;
}

/* Null if there is no preconditioner. */
static inline const nb_open_symbol *nb_problem_preconditioner(const nb_host_problem *problem) {
    return problem->as_given.visible.has_preconditioner ? &problem->g : NULL;
}

static inline int nb_doubles_in_entry(const nb_host_problem *problem) {
    return !nb_has_real_entries(&problem->as_given.visible) ? 2 : 1;
}

/* A dense one, still without a symbol. Null if memory runs out. */
nb_host_problem *nb_problem_new(nb_session *session);
/* precond may be null. */
nb_status nb_problem_open(nb_session *session, const char *symbol, const char *precond,
                          nb_host_problem **problem, nb_error *error);
nb_status nb_problem_open_from(nb_session *session, nb_source symbol, nb_source precond,
                               nb_host_problem **problem, nb_error *error);
/* The preconditioner alone, to be closed before its problem. Null if memory runs out. */
nb_host_problem *nb_problem_of_weight(const nb_host_problem *problem);
void nb_problem_close(nb_host_problem *problem);

/* Its entries are integrals, each of some dozens of values. */
bool nb_problem_is_integrated(const nb_host_problem *problem);
/* The order that the symbol comes with; NB_BAD_INPUT if it has none. */
nb_status nb_problem_order(const nb_host_problem *problem, int64_t *n, nb_error *error);
/* NB_BAD_INPUT if n does not fit, or if T_n(g) is seen not to be definite. It does not look at f.
 */
nb_status nb_problem_admit(nb_host_problem *problem, int64_t n, nb_error *error);
/* The same, and if f has no matrix. */
nb_status nb_problem_validate(nb_host_problem *problem, int64_t n, nb_error *error);
/* NB_NOT_APPLICABLE if f/g cannot be examined. */
nb_status nb_problem_shape(nb_host_problem *problem, int64_t n, nb_shape *shape, nb_error *error);
/* f/g, once its shape is known; else NaN. */
nb_real nb_problem_value(nb_host_problem *problem, int64_t n, nb_real theta);
/* What relative errors are measured against at least: max|f/g| if it is seen to change sign, else
 * 0. */
nb_real nb_problem_floor(nb_host_problem *problem, int64_t n);
static inline bool nb_problem_is_perturbed(const nb_host_problem *problem) {
    return problem->f.instance.perturbation > 0 || problem->g.instance.perturbation > 0;
}

/* How far the user's matrices can then move an eigenvalue (Weyl). */
nb_real nb_problem_perturbation(nb_host_problem *problem, int64_t n, nb_real lambda);
/* True if its entries, or its curve, rest on samples of a symbol that has no enclosures. */
bool nb_problem_is_sampled(const nb_host_problem *problem, bool as_curve);
/* Fixes problem->increasing from the first n that is monotone. NB_NOT_APPLICABLE, with where it
 * turns, if this n is not. */
nb_status nb_problem_orient(nb_host_problem *problem, int64_t n, nb_error *error);

/* The services of nb_host with these names. */
nb_status nb_view_curve(const nb_problem *visible, int64_t n, const nb_curve **curve,
                        nb_error *error);
nb_status nb_view_column(const nb_problem *visible, nb_matrix matrix, int64_t n, int64_t count,
                         nb_real *entries, nb_error *error);
nb_status nb_view_matrix_error(const nb_problem *visible, int64_t n, nb_real *bound,
                               nb_error *error);

#endif
