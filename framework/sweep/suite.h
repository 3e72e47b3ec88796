/* The standard suite: each method on each of a fixed list of problems. */
#ifndef NB_SWEEP_SUITE_H
#define NB_SWEEP_SUITE_H

#include "sweep/sweep.h"

typedef struct nb_suite_problem {
    const char *name;
    const char *symbol; /* after matrix:, the name of an installed example */
    const char *size;
    const char *precond, *index; /* empty for none, and for all */
    const char *description;
} nb_suite_problem;

/* Ends with a null name. */
extern const nb_suite_problem nb_suite_problems[];

/* A method at its highest level, on one problem. Owns its texts. */
typedef struct nb_suite_row {
    char *problem, *symbol, *precond, *index;
    int64_t n;
    char *method;
    int k;
    nb_row_status status;
    char *reason;
    double digits;            /* -log10 of max_rel_error, as far as the reference can tell */
    double digits_of_largest; /* the same of max_abs_error over the largest eigenvalue */
    double seconds;           /* for set-up and evaluation */
} nb_suite_row;

typedef struct nb_suite_results {
    nb_results run;     /* of the first problem, for what it says of the machine */
    nb_suite_row *rows; /* by problem, then by method */
    size_t count;
} nb_suite_results;

/* Of the settings, it takes the methods, levels, precision and timeout. Null methods are all that
 * need no parameters, and null names all problems. The caller frees the results, whatever the
 * outcome. */
nb_status nb_suite_run(nb_session *session, nb_sweep settings, const char *names,
                       nb_suite_results *results, nb_error *error);
void nb_suite_results_free(nb_suite_results *results);

#endif
