/* Finds the branches of a problem that is not one monotone curve. */
#ifndef NB_EVALUATE_BRANCHES_H
#define NB_EVALUATE_BRANCHES_H

#include "base/ranges.h"
#include "problem/branch.h"

/* Those at order n, ascending, for the caller to free whatever the outcome. They serve all orders
 * with its residue. NB_NOT_APPLICABLE if there are none; it then adds to the reason that *error
 * holds. */
nb_status nb_find_branches(nb_host_problem *problem, int64_t n, nb_branch **branches,
                           nb_error *error);
/* The parent's indices that the branch stands for at order n. It may be empty. */
nb_range nb_branch_covers(const nb_branch *branch, int64_t n);

#endif
