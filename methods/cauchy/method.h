/* What the methods on the Cauchy-like form share of nb_method. What they plan is a pencil. */
#ifndef CAUCHY_METHOD_H
#define CAUCHY_METHOD_H

#include "pencil.h"

#include <nasbench/extensions.h>

/* The ranges that the host will ask for. */
size_t wanted_range_count(const nb_job *job);
nb_range wanted_range(const nb_job *job, size_t index);

/* The rough needs of a way to solve. */
typedef struct needs {
    double seconds, bytes;
} needs;

needs needs_of_dense(const nb_job *job);
/* Adds the entries and their transform. NB_NOT_APPLICABLE if it does not fit in memory. */
nb_status method_cost(const nb_job *job, needs of_solve, double *seconds, nb_error *error);
void method_promise(nb_offer *offer);

/* Fills the values that the job wants. */
typedef nb_status pencil_solver(const nb_job *job, pencil *p, nb_error *error);
nb_status method_plan(const nb_job *job, pencil_solver *solve, void **planned, nb_error *error);
void method_release(void *planned);
nb_status method_evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error);
nb_real method_estimate(const nb_job *job, int64_t j, nb_real lambda);
void method_extent(const nb_job *job, nb_real *lowest, nb_real *highest);
/* The eigenvectors. */
const void *method_extension(const char *name);

#define CAUCHY_METHOD(name, summary, cost_function, offer_function, plan_function)                 \
    {                                                                                              \
        .plugin = NB_EXTENDED_METHOD(method_extension, (name), NASBENCH_VERSION, (summary)),       \
        .flags =                                                                                   \
            NB_METHOD_SOLVES_IN_PLAN | NB_METHOD_EVEN_ERROR | NB_METHOD_OWN_THREADS | NB_COMPLEX,  \
        .cost = (cost_function), .offer = (offer_function), .plan = (plan_function),               \
        .release_planned = method_release, .evaluate = method_evaluate,                            \
        .estimate = method_estimate, .extent = method_extent,                                      \
    }

#endif
