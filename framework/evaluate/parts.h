/* A method on a problem that it takes branch by branch. */
#ifndef NB_EVALUATE_PARTS_H
#define NB_EVALUATE_PARTS_H

#include "evaluate/engine.h"

/* An engine for each branch, at the orders with one residue. */
typedef struct nb_engine_parts {
    struct nb_branch *branches;
    struct nb_engine_parts *next;
    nb_error why; /* the problem is not one curve */
    size_t count;
    nb_engine engines[];
} nb_engine_parts;

/* *parts is null if the method takes the problem whole, or not at all. */
nb_status nb_parts_find(nb_engine *engine, int64_t n, nb_engine_parts **parts, nb_error *error);
void nb_parts_release(nb_engine_parts *parts);

nb_status nb_parts_cost(nb_engine_parts *parts, nb_task task, double *seconds, nb_error *error);
nb_status nb_parts_prepare(nb_engine_parts *parts, int64_t n, nb_error *error);
/* Sets plan->parts. Whatever the outcome, the caller closes the plan. */
nb_status nb_parts_plan(nb_engine_parts *parts, nb_task task, nb_plan *plan, nb_error *error);

#endif
