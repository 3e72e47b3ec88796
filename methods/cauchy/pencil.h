/* The job's problem as Cauchy-like parts, and those of its eigenvalues that have been found. */
#ifndef CAUCHY_PENCIL_H
#define CAUCHY_PENCIL_H

#include "form.h"

typedef struct pencil {
    const nb_host *host;
    int64_t n;
    int part_count;
    bool has_g;
    first_column entries, entries_of_g;
    form f[2], g[2];
    nb_real unit;        /* the problem's eigenvalues over those of the parts */
    nb_real input_error; /* of the entries of T(f), over their unit */
    double least_g;      /* a bound from below on the eigenvalues of G */
    double solver_error; /* of a solve for all values, which grows with n */
    double *values;      /* ascending; NaN where they are not known */
    pool memory;
} pencil;

/* Null for the identity. */
static inline const form *pencil_g(const pencil *p, int part) {
    return p->has_g ? &p->g[part] : NULL;
}

static inline double pencil_quotient(const pencil *p, int part, int64_t row) {
    return p->f[part].d[row] / (p->has_g ? p->g[part].d[row] : 1);
}

/* Once all values are known. */
static inline double pencil_norm(const pencil *p) {
    return -p->values[0] > p->values[p->n - 1] ? -p->values[0] : p->values[p->n - 1];
}

/* Whatever the outcome, the caller drains its memory. */
nb_status pencil_open(const nb_job *job, pencil *p, nb_error *error);
/* How far rounding can move an eigenvalue near lambda. */
double pencil_rounding(const pencil *p, double lambda);
/* How far an iteration should go: at most that, and less where that is pessimistic. */
double pencil_goal(const pencil *p, double lambda);
/* The error of one of its values near lambda. */
double pencil_rough_error(const pencil *p, double lambda);
/* What the spectrum surely reaches. */
void pencil_extent(const pencil *p, double *lowest, double *highest);
/* The rows of a part, by ascending quotient. */
nb_status pencil_rank_rows(const pencil *p, int part, int64_t *rows, pool *scratch,
                           nb_error *error);
/* By LAPACK, on these rows of a part, or on all if they are null. The vectors may be null. */
nb_status pencil_solve_block(const pencil *p, int part, const int64_t *rows, int64_t count,
                             double *values, double *vectors, pool *scratch, nb_error *error);

/* Puts the eigenvalues of a part in `values`, in any order. */
typedef nb_status part_solver(const pencil *p, int part, double *values, pool *scratch,
                              nb_error *error);
/* Finds all the values, of both parts at once or in turn. */
nb_status pencil_solve_all(pencil *p, part_solver *solve, bool at_once, nb_error *error);
/* The same by LAPACK. */
nb_status pencil_solve_densely(const nb_job *job, pencil *p, nb_error *error);

#endif
