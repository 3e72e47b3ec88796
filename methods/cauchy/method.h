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
void method_promise(const nb_job *job, nb_offer *offer);

/* Fills the values that the job wants. */
typedef nb_status pencil_solver(const nb_job *job, pencil *p, nb_error *error);
/* The plan has `size` bytes, which start with the pencil and are otherwise zero. */
nb_status method_plan(const nb_job *job, pencil_solver *solve, size_t size,
                      void (*release)(void *planned), void **planned, nb_error *error);
void method_release(void *planned);
nb_status method_evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error);
nb_real method_estimate(const nb_job *job, int64_t j, nb_real lambda);
void method_extent(const nb_job *job, nb_real *lowest, nb_real *highest);
/* For nb_vectors. */
nb_status method_cost_of_vectors(const nb_job *job, double *seconds, nb_error *error);
nb_status method_vectors(const nb_job *job, nb_vector_set *set, nb_error *error);

#define CAUCHY_FLAGS (NB_METHOD_SOLVES_IN_PLAN | NB_METHOD_OWN_THREADS | NB_COMPLEX)

#endif
