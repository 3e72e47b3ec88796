/* What a sweep produces and the writers read. All strings are owned, and never null. A number that
 * is not known is NaN. */
#ifndef NB_SWEEP_RESULTS_H
#define NB_SWEEP_RESULTS_H

#include <nasbench/plugin.h>

typedef enum nb_row_status {
    NB_ROW_OK,
    NB_ROW_SKIPPED,
    NB_ROW_FAILED,
    NB_ROW_TIMEOUT
} nb_row_status;

typedef struct nb_error_point {
    int64_t j;
    double error;
} nb_error_point;

typedef struct nb_measures {
    double max_abs_error;
    int64_t j_max;              /* where it is reached; 0 if not known */
    double normalized_error;    /* (n+1)^k max_abs_error */
    double max_rel_error;       /* NaN if the reference cannot resolve the smallest eigenvalues */
    double order;               /* observed against the size before */
    double reference_error;     /* a max_abs_error below this may be the reference's own */
    double reference_rel_error; /* the same for max_rel_error */
    double setup_seconds;       /* all that is done once, shared eigensolves included */
    double eval_seconds;        /* the median of the repeats */
    double eval_spread_seconds; /* their interquartile range */
    int64_t repeats;
    double largest_eigenvalue; /* in size, of the reference's that were compared; not stored */
} nb_measures;

typedef struct nb_record {
    char *symbol;     /* as the user wrote it */
    char *method;     /* the plugin's name and the user's parameters: "NAS:n1=200" */
    char *parameters; /* defaults included: "n1=200:alpha=5:nodes=auto:skip=auto" */
    int64_t n;
    int k; /* 0 for a method without levels */
    nb_row_status status;
    char *reason; /* why it is not ok; empty if it is */
    nb_measures measures;
    /* Absolute errors by ascending j, thinned to the peak of each of at most 1024 stretches. Only
     * at the largest n, and only if the sweep was asked for curves. */
    nb_error_point *curve;
    size_t curve_length;
} nb_record;

enum {
    NB_PORTRAIT_ANGLES = 400,
    NB_PORTRAIT_POINTS = 64,
    NB_PORTRAIT_CURVES = 16
};

/* A symbol at the middles of equal cells, and reference eigenvalues that are spread over all j. */
typedef struct nb_portrait {
    char *symbol;
    int64_t n;
    bool falls, turns;
    int curves; /* one for each row of a block; twice that if the symbol is not even */
    double values[NB_PORTRAIT_CURVES][NB_PORTRAIT_ANGLES], sorted[NB_PORTRAIT_ANGLES];
    size_t count;
    int64_t indices[NB_PORTRAIT_POINTS];
    double eigenvalues[NB_PORTRAIT_POINTS];
    struct nb_portrait *next;
} nb_portrait;

typedef struct nb_version {
    char *name, *version;
} nb_version;

typedef struct nb_versions {
    nb_version *items;
    size_t count;
} nb_versions;

typedef struct nb_results {
    char *nasbench_version;
    char *command;
    char *cpu;
    char *kernel; /* "avx512", "avx2" or "portable" */
    int threads;
    nb_versions plugins, libraries;

    char *reference; /* the method that errors are measured against */
    char *precision; /* "quad" or "double" */
    char *precond;   /* empty if there is none */
    char *index;     /* the --index list; empty for all j */
    double window;   /* j <= window * n */
    double timeout;  /* seconds; 0 for none */

    /* By symbol, then method, then n, then k. */
    nb_record *records;
    size_t count;
    nb_portrait *portraits; /* only if the sweep was asked for them; they are not stored */
} nb_results;

/* "ok", "skipped", "failed" or "timeout" */
const char *nb_row_status_name(nb_row_status status);
nb_row_status nb_row_status_of(nb_status status);
nb_measures nb_unknown_measures(void);
void nb_versions_add(nb_versions *versions, const char *name, const char *version);
/* The error is too small for the reference to vouch for. */
bool nb_is_below_reference(const nb_measures *measures);
/* Also takes a zeroed or partly filled one. */
void nb_results_free(nb_results *results);

#endif
