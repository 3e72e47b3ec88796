/* A sweep's request, parsed and checked, without running any plugin's code in this process. */
#ifndef NB_SWEEP_GRID_H
#define NB_SWEEP_GRID_H

#include "base/ranges.h"
#include "load/method_spec.h"
#include "sweep/results.h"

/* The texts are spelled as on the command line. A null or zero field takes the default. */
typedef struct nb_sweep {
    const char *const *symbols;
    size_t symbol_count;
    const char *precond;
    const char *methods; /* "NAS,MNA:nodes=9" */
    const char *sizes;   /* "256..4096" */
    const char *levels;  /* default 1..4, as far as each method goes */
    const char *index;
    const char *reference;
    double window;
    double timeout;
    bool in_double;
    bool keep_curves, keep_portraits;
    const char *command; /* for the record */
} nb_sweep;

/* The fate of a plugin or of a row. */
typedef struct nb_verdict {
    nb_row_status status;
    nb_error reason;
} nb_verdict;

typedef struct nb_grid_method {
    nb_method_spec spec;
    nb_verdict verdict;
    int levels[64]; /* a single 0 if it has none */
    size_t level_count;
} nb_grid_method;

typedef struct nb_grid {
    nb_session *session;
    const nb_sweep *sweep;
    int64_t *sizes;
    size_t size_count;
    nb_grid_method *methods;
    size_t method_count;
    nb_method_spec reference;
} nb_grid;

/* Whatever the outcome, the caller frees the grid. */
nb_status nb_grid_parse(nb_session *session, const nb_sweep *sweep, nb_grid *grid, nb_error *error);
nb_status nb_grid_add_reference(nb_grid *grid, nb_error *error);
size_t nb_grid_row_count(const nb_grid *grid);
void nb_grid_free(nb_grid *grid);
/* The indices that are compared at size n. The caller frees their items. */
nb_status nb_grid_indices(const nb_grid *grid, int64_t n, nb_ranges *indices, nb_error *error);

#endif
