/* libnasbench: the eigenvalues and eigenvectors of a Hermitian Toeplitz matrix.
 *
 * Plan once, fill any index ranges, free. Nothing here prints or exits. Any function may be called
 * from any thread, and one plan may be filled by many threads at once. */
#ifndef NASBENCH_NASBENCH_H
#define NASBENCH_NASBENCH_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define NASBENCH_API __attribute__((visibility("default")))

typedef enum nasbench_status {
    NASBENCH_OK = 0,
    NASBENCH_FAILED = 1, /* errno is then ENOMEM if an allocation has failed */
    NASBENCH_BAD_INPUT = 2,
    NASBENCH_NOT_APPLICABLE = 3 /* no method, or not the named one, can do this problem */
} nasbench_status;

/* May be null wherever it is asked for. */
typedef struct nasbench_error {
    char message[512];
} nasbench_error;

typedef enum nasbench_type {
    NASBENCH_DOUBLE = 0,
    NASBENCH_COMPLEX_DOUBLE = 1,
    NASBENCH_FLOAT = 2,
    NASBENCH_COMPLEX_FLOAT = 3,
    NASBENCH_LONG_DOUBLE = 4,
    NASBENCH_COMPLEX_LONG_DOUBLE = 5,
    NASBENCH_TEXT =
        6 /* each entry is a const char *, such as "-4/3" or "0.1+2i", with all its digits */
} nasbench_type;

/* In C's order. With one dimension it is a first column; with two a whole matrix; with three the
 * blocks, of shape (blocks, s, s). The plan keeps no pointer to it.
 */
typedef struct nasbench_array {
    const void *entries;
    nasbench_type type;
    int dimensions;
    int64_t shape[3];
} nasbench_array;

/* Makes an array of two dimensions sparse. It then has only `count` entries, which are no texts, at
 * these places from 0. Those at one place add up. */
typedef struct nasbench_places {
    int64_t count;
    const int64_t *rows, *columns;
} nasbench_places;

/* Start from NASBENCH_OPTIONS_INIT. Zero or null is the default of each field. */
typedef struct nasbench_options {
    uint32_t size;
    const char *method;      /* as for `nasbench eig --method` */
    const char *precond;     /* a symbol g, for the eigenvalues of T(g)^-1 T(f) */
    const char *index;       /* the indices that may be filled, such as "1..10,n" */
    const char *plugin_path; /* a folder with further plugins */
    int level;
    int threads; /* for planning, and for each fill */
    int quad;    /* not zero: plan for binary128 */
    /* An absolute error of this times the largest |eigenvalue| is enough. */
    double tolerance;
    /* In place of the symbol, which is then null, and of precond. */
    const nasbench_array *array, *precond_array;
    /* Once another thread or a signal handler sets this to 1, the plan's work fails at its next
     * step. It must outlive the plan. */
    const volatile int *interrupt;
    int vectors; /* not zero: refuse at once if the vectors would not fit in memory */
    /* Called before work of more than ten seconds that a tolerance would shorten, with a line for
     * the user. It may be called on another thread. */
    void (*notice)(void *context, const char *message);
    void *notice_context;
    int ring; /* not zero: the band or blocks wrap around, and so do those of precond */
    const nasbench_places *places, *precond_places;
} nasbench_options;

#define NASBENCH_OPTIONS_INIT                                                                      \
    { sizeof(nasbench_options), 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 }

typedef struct nasbench_plan nasbench_plan;

/* The symbol is spelled as on the command line. options may be null. With a file or an array, an n
 * of 0 is its own order. *plan is null on failure. */
NASBENCH_API nasbench_status nasbench_plan_create(const char *symbol, int64_t n,
                                                  const nasbench_options *options,
                                                  nasbench_plan **plan, nasbench_error *error);
NASBENCH_API void nasbench_plan_free(nasbench_plan *plan);
/* Reads the same arguments and gives the order, but solves nothing. */
NASBENCH_API nasbench_status nasbench_check(const char *symbol, int64_t n,
                                            const nasbench_options *options, int64_t *order,
                                            nasbench_error *error);

/* Eigenvalues first .. first+count-1. They ascend from index 1. */
NASBENCH_API nasbench_status nasbench_fill(const nasbench_plan *plan, int64_t first, int64_t count,
                                           double *eigenvalues, nasbench_error *error);
/* The same into an array of __float128. The plan must have the option quad. */
NASBENCH_API nasbench_status nasbench_fill_quad(const nasbench_plan *plan, int64_t first,
                                                int64_t count, void *eigenvalues,
                                                nasbench_error *error);

typedef struct nasbench_vector_report {
    double error;    /* the sine of the largest angle to a true vector, from above */
    int is_accurate; /* that is within 1e-8, or the tolerance */
    char description[512];
} nasbench_vector_report;

/* The vectors of all the plan's indices, one after the other. Each has n entries, of two doubles if
 * nasbench_is_complex. They are orthonormal, with T(g) for a pencil, and the first entry above half
 * the largest modulus is real and positive. */
NASBENCH_API nasbench_status nasbench_fill_vectors(const nasbench_plan *plan, double *vectors,
                                                   nasbench_vector_report *found,
                                                   nasbench_error *error);
NASBENCH_API int nasbench_is_complex(const nasbench_plan *plan);
NASBENCH_API int64_t nasbench_order(const nasbench_plan *plan);
/* The name of the method, which lives as long as the plan. */
NASBENCH_API const char *nasbench_method(const nasbench_plan *plan);

/* Not zero if every value is within 1e-15, or 1e-24 with the option quad, relative, or within the
 * tolerance. A plan that succeeds may still be an approximation, so check this. */
NASBENCH_API int nasbench_is_accurate(const nasbench_plan *plan);
/* An estimate from above of the absolute error; NaN if the method has none. */
NASBENCH_API double nasbench_error_estimate(const nasbench_plan *plan);

typedef enum nasbench_basis {
    NASBENCH_ESTIMATED = 0,
    NASBENCH_MEASURED = 1, /* against a solve with more digits */
    NASBENCH_PROVED = 2    /* by counts */
} nasbench_basis;

/* What that estimate rests on. */
NASBENCH_API nasbench_basis nasbench_error_basis(const nasbench_plan *plan);
/* The method, its accuracy and any warnings, as one line that lives as long as the plan. */
NASBENCH_API const char *nasbench_describe(const nasbench_plan *plan);
/* Its parts: the line without the warnings, and each warning from number 0 on, until null. */
NASBENCH_API const char *nasbench_verdict(const nasbench_plan *plan);
NASBENCH_API const char *nasbench_warning(const nasbench_plan *plan, int number);

#ifdef __cplusplus
}
#endif

#endif
