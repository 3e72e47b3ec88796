/* A symbol plugin: f = a_0 + 2 sum a_k cos(k theta), where T_n(f) has the entries a_|i-k|, and
 * h = 1/(n+1). Every callback may be null unless it says otherwise. */
#ifndef NASBENCH_SYMBOL_H
#define NASBENCH_SYMBOL_H

#include <nasbench/host.h>

#define NB_MAX_PARTS 34 /* of an expansion */

#define NB_SYMBOL_PLUGIN(name, version, summary)                                                   \
    { NB_ABI_VERSION, sizeof(nb_symbol), NB_KIND_SYMBOL, (name), (version), (summary), NULL }

/* The host presets this to: no state, dense, the same for all n, nothing left out. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): released fields cannot move */
typedef struct nb_symbol_instance {
    uint32_t size;
    void *state;
    int64_t bandwidth; /* a_k = 0 for k > bandwidth; or NB_DENSE */
    bool depends_on_n;
    bool phase_is_exact; /* (n+1) s + eta(s) = pi j has no remainder, at any n */
    uint32_t left_out;   /* NB_PART_ bits: callbacks that these arguments do not support */
    int64_t order;       /* the n to take if the user names none, such as a file's length; or 0 */
    nb_real
        perturbation; /* a bound on the norm of what the user's matrix differs from this one by */
    char note[160];   /* what `eig` should tell the user about it */
    /* The entries are the user's own, and need not be the coefficients of any f: the first ones say
     * nothing of the rest. */
    bool is_only_entries;

    /* The host sets these before open. */
    int64_t asked_order;   /* 0 if the user names none; negative if it is not known yet */
    bool suits_any_method; /* so a matrix need not be given a pattern that it only nearly has */
    bool wraps;            /* the band is closed to a ring; open may set this too */

    bool is_whole;          /* the user gave a whole matrix, of `order` rows */
    bool is_rigid;          /* no other n will do */
    char if_stretched[256]; /* for any other n: a warning, or why it is rigid */
} nb_symbol_instance;

enum {
    NB_PART_VALUE = 1,
    NB_PART_COEFFICIENTS = 2,
    NB_PART_INVERSE = 4,
    NB_PART_PHASE = 8,
    NB_PART_POWERS = 16,
    NB_PART_ENCLOSE = 32,
    NB_PART_EXPANSIONS = 64
};

/* One of value and coefficients is required. All but open and close run on many threads at once. */
typedef struct nb_symbol {
    nb_plugin plugin;
    const char *usage;   /* "kms:RHO" */
    const char *example; /* arguments that open accepts, for `nasbench check` */

    /* Parses the text after "name:", which is empty if there is none. */
    nb_status (*open)(const nb_host *host, const char *arguments, nb_symbol_instance *instance,
                      nb_error *error);
    void (*close)(void *state);
    /* f(theta) on [0, pi]. Small eigenvalues are only as good as its relative accuracy. */
    nb_real (*value)(const void *state, int64_t n, nb_real theta);
    /* a_0 .. a_(count-1). For a banded symbol, count <= bandwidth + 1. */
    void (*coefficients)(const void *state, int64_t n, int64_t count, nb_real *a);
    /* The theta in [0, pi] with f(theta) = lambda, for lambda strictly between f(0) and f(pi). */
    nb_real (*inverse)(const void *state, int64_t n, nb_real lambda);
    /* The phase function eta(s) of a monotone f. It is the same for f and -f. */
    nb_real (*phase)(const void *state, int64_t n, nb_real s);
    /* c_0 .. c_bandwidth in f = sum c_k u^k, with u = 4 sin^2(theta/2), or 4 cos^2(theta/2) if
     * about_pi. It keeps terms such as h^4 that the a_k round away. */
    void (*powers)(const void *state, int64_t n, bool about_pi, nb_real *c);
    /* A box that holds f, continued from (0, pi), at all of these angles. Its radius is infinite if
     * f may be unbounded there or, unless the angles are real, not analytic. At a single angle it
     * is as tight as value. Without it, the host knows f only from samples. */
    nb_box (*enclose)(const void *state, int64_t n, nb_box angles);
    /* For a band whose entries binary128 cannot hold: a_k = sum_i a[k parts + i] for k < count,
     * to 112 bits of the largest entry for each part. */
    void (*expansions)(const void *state, int64_t n, int64_t count, int parts, nb_real *a);
} nb_symbol;

#endif
