/* The host's reference solver, as a method. */
#include "common/accuracy.h"
#include "common/costs.h"
#include "nullity.h"

#include <nasbench/extensions.h>
#include <nasbench/order.h>
#include <nasbench/routes.h>

#include <math.h>
#include <quadmath.h>
#include <stdlib.h>
#include <string.h>

#define NOISE_OF_BOUND 0.01 /* the share of its bound that a solve really leaves of a 0 */

enum {
    MOST_KEPT = 4096,
    LARGEST_RANKED = 4096
};

typedef struct spectrum {
    nb_real bound;         /* of the solve */
    const nb_chain *chain; /* null unless doubling does those that the solve leaves short */
    bool by_doubling;      /* there is no solve */
    bool whole;            /* all of them are kept */
    bool has_true_zeros;   /* those that are given as 0 are so */
    int64_t first, count;  /* of those that are kept; any others are solved for when asked for */
    nb_real eigenvalues[];
} spectrum;

/* Half of what full accuracy allows. */
static double enough(const nb_job *job) {
    return allowed_of_method(job->in_double) / 2;
}

/* Negative for a name that is none. */
static int route_of(const nb_setting *settings) {
    static const char *const names[] = {[NB_BEST_ROUTE] = "auto",
                                        [NB_DENSE_ROUTE] = "dense",
                                        [NB_BANDED_ROUTE] = "banded",
                                        [NB_DOUBLING_ROUTE] = "doubling"};
    for (int route = NB_BEST_ROUTE; route <= NB_DOUBLING_ROUTE; route++) {
        if (strcmp(settings->text, names[route]) == 0) {
            return route;
        }
    }
    return -1;
}

static nb_status configure(const nb_setting *settings, int *levels, nb_error *error) {
    *levels = 0;
    return route_of(settings) >= 0
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT, "route must be auto, dense, banded or doubling");
}

static nb_way way_of(const nb_job *job) {
    return (nb_way){(nb_route)route_of(job->settings), job->in_double ? SHARE_OF_ROUGH_SOLVE : 0};
}

static nb_status cost_of(const nb_job *job, int64_t count, double *seconds, nb_error *error) {
    const nb_routes *routes = job->host->extension(NB_ROUTES);
    return routes->cost_within(job->problem, way_of(job), job->n, count, seconds, error);
}

static nb_status reference(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                           nb_real *bound, nb_error *error) {
    const nb_routes *routes = job->host->extension(NB_ROUTES);
    return routes->solve_within(job->problem, way_of(job), job->n, first, count, eigenvalues, bound,
                                error);
}

/* A route that is named gets no help from doubling. */
static double doubling_cost(const nb_job *job, int64_t count) {
    const int route = route_of(job->settings);
    return route == NB_BEST_ROUTE || route == NB_DOUBLING_ROUTE
               ? job->host->isolate_cost(job->problem, job->n, count)
               : INFINITY;
}

static nb_status cost(const nb_job *job, double *seconds, nb_error *error) {
    return cost_of(job, job->wanted, seconds, error);
}

/* The norm of a short band, over its symbol next to an end: a guess at its condition number. */
static double condition_of(const nb_job *job) {
    nb_real a[NB_MAX_ROOTS + 2];
    nb_error ignored;
    const int64_t m = job->problem->bandwidth;
    if (!nb_is_real_toeplitz_band(job->problem) || m > NB_MAX_ROOTS + 1 ||
        job->host->column(job->problem, NB_MATRIX_F, job->n, m + 1, a, &ignored) != NB_OK) {
        return 1;
    }
    nb_real ends[2] = {a[0], a[0]};
    nb_real norm = fabsq(a[0]);
    for (int64_t k = 1; k <= m; k++) {
        const nb_real term =
            2 * a[k] * cosq(NB_PI * (nb_real)(k * (m + 1)) / (nb_real)(2 * job->n + m + 1));
        ends[0] += term;
        ends[1] += k % 2 == 0 ? term : -term;
        norm += 2 * fabsq(a[k]);
    }
    return norm > 0 ? (double)(norm / fminq(fabsq(ends[0]), fabsq(ends[1]))) : 1;
}

static nb_status offer(const nb_job *job, nb_offer *made, nb_error *error) {
    NB_TRY(cost(job, &made->seconds, error));
    /* The solvers in double then compete, and count their set-up and entries. */
    if (job->accepted > 0 && made->seconds > 0) {
        const int64_t entries = job->problem->width == 0 ? job->n : job->problem->width;
        made->seconds += COST_SET_UP + (double)entries * job->problem->entry_seconds;
    }
    const double condition = fmin(1e300, condition_of(job));
    const double doubling = doubling_cost(job, job->wanted);
    const bool falls_short = ROUNDING_OF_EXACT * condition > enough(job);
    const bool is_relative = doubling <= made->seconds || doubling < WAIT_FOR_LAST_DIGITS;
    made->absolute = ROUNDING_OF_EXACT;
    made->relative = is_relative ? ROUNDING_OF_EXACT : ROUNDING_OF_EXACT * condition;
    made->seconds += is_relative && falls_short ? doubling * log2(condition) / 200 : 0;
    return NB_OK;
}

static bool is_short(const nb_job *job, const spectrum *solved, nb_real lambda) {
    return solved->bound > enough(job) * fabsq(lambda);
}

/* The seconds that the last digits of the small eigenvalues are worth. Those of an indefinite
 * matrix have full accuracy without them, if the bound is small against its norm. */
static double wait_for_last_digits(const nb_job *job, const spectrum *solved) {
    if (!solved->whole || is_short(job, solved,
                                   error_floor(solved->eigenvalues[0] + solved->bound,
                                               solved->eigenvalues[job->n - 1] - solved->bound))) {
        return WAIT_FOR_LAST_DIGITS;
    }
    return has_many_nodes(job->n, job->problem->width) ? WAIT_FOR_SPARE_DIGITS : WAIT_UNNOTICED;
}

/* If all that are short are far below the bound, the matrix is singular for all that a double can
 * show. To prove that of a short column by doubling would take a hundred times as long. */
static bool is_plainly_singular(const nb_job *job, const spectrum *solved) {
    bool is_noise = job->in_double && nb_is_real_toeplitz(job->problem) &&
                    !job->problem->has_preconditioner && doubling_cost(job, 1) > WAIT_UNNOTICED &&
                    (job->problem->width == 0 || !has_many_nodes(job->n, job->problem->width));
    for (int64_t j = 0; is_noise && j < job->n; j++) {
        const nb_real lambda = solved->eigenvalues[j];
        is_noise = !is_short(job, solved, lambda) || fabsq(lambda) < NOISE_OF_BOUND * solved->bound;
    }
    return is_noise;
}

/* A graph's Laplacian is singular, and has no chain to show that. */
static void find_true_zeros(const nb_job *job, spectrum *made) {
    int64_t unseen = 0;
    for (int64_t j = 0; j < job->n; j++) {
        unseen += fabsq(made->eigenvalues[j]) <= made->bound;
    }
    made->has_true_zeros = unseen > 0 && nullity_of(job) == unseen;
    for (int64_t j = 0; made->has_true_zeros && j < job->n; j++) {
        made->eigenvalues[j] =
            fabsq(made->eigenvalues[j]) <= made->bound ? 0 : made->eigenvalues[j];
    }
}

/* How many of the wanted values lack digits that the user has asked for. */
static int64_t settle_whole(const nb_job *job, spectrum *made) {
    const nb_real norm = norm_between(made->eigenvalues[0], made->eigenvalues[job->n - 1]);
    if (is_plainly_singular(job, made)) {
        for (nb_real *lambda = made->eigenvalues; lambda < made->eigenvalues + job->n; lambda++) {
            *lambda = is_short(job, made, *lambda) ? 0 : *lambda;
        }
        return 0;
    }
    if (job->problem->width == 0 && !nb_is_toeplitz(job->problem) && job->n <= LARGEST_RANKED &&
        job->accepted == 0) {
        find_true_zeros(job, made);
    }
    int64_t short_ones = 0;
    for (int64_t j = job->first_wanted; j <= job->last_wanted; j++) {
        short_ones += is_short(job, made, made->eigenvalues[j - 1]);
    }
    const bool is_accepted = made->bound + 2 * SHARE_OF_HOST * norm < job->accepted * norm;
    return is_accepted ? 0 : nb_min(short_ones, job->wanted);
}

static nb_status solve(const nb_job *job, spectrum *made, nb_error *error) {
    if (!made->by_doubling) {
        const nb_status status =
            reference(job, made->first, made->count, made->eigenvalues, &made->bound, error);
        /* No preconditioner is too close to singular for doubling. */
        made->by_doubling = status == NB_NOT_APPLICABLE && job->problem->has_preconditioner &&
                            doubling_cost(job, job->wanted) < WAIT_FOR_SAFE_PENCIL;
        NB_TRY(made->by_doubling ? NB_OK : status);
    }
    const int64_t short_ones =
        made->whole && !made->by_doubling ? settle_whole(job, made) : job->wanted;
    return made->by_doubling || (short_ones > 0 &&
                                 doubling_cost(job, short_ones) < wait_for_last_digits(job, made))
               ? job->host->chain(job->problem, job->n, &made->chain, error)
               : NB_OK;
}

static nb_status plan(const nb_job *job, void **planned, nb_error *error) {
    double part = 0;
    double all = 0;
    NB_TRY(cost(job, &part, error));
    const bool by_doubling = doubling_cost(job, job->wanted) <= part;
    const bool whole =
        !by_doubling && cost_of(job, job->n, &all, error) == NB_OK && all <= 2 * part;
    /* The host asks for some values more than once, and each pass along a band is long. */
    const bool is_one_range =
        job->last_wanted - job->first_wanted + 1 == job->wanted && job->wanted <= MOST_KEPT;
    const int64_t count = whole ? job->n : (is_one_range && !by_doubling ? job->wanted : 0);
    spectrum *made = calloc(1, sizeof *made + (size_t)count * sizeof(nb_real));
    if (made == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    made->whole = whole;
    made->first = whole || count == 0 ? 1 : job->first_wanted;
    made->count = count;
    made->by_doubling = by_doubling;
    const nb_status status = solve(job, made, error);
    if (status != NB_OK) {
        free(made);
        return status;
    }
    *planned = made;
    return NB_OK;
}

static nb_status evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error) {
    const spectrum *solved = job->planned;
    if (solved->by_doubling) {
        return job->host->isolate(solved->chain, first, count, job->tolerance, eigenvalues, error);
    }
    if (first >= solved->first && first + count <= solved->first + solved->count) {
        memcpy(eigenvalues, solved->eigenvalues + (first - solved->first),
               (size_t)count * sizeof *eigenvalues);
    } else {
        NB_TRY(reference(job, first, count, eigenvalues, NULL, error));
    }
    if (solved->chain == NULL) {
        return NB_OK;
    }
    int64_t from = 0;
    while (from < count && !is_short(job, solved, eigenvalues[from])) {
        from++;
    }
    while (count > from && !is_short(job, solved, eigenvalues[count - 1])) {
        count--;
    }
    return from == count ? NB_OK
                         : job->host->isolate(solved->chain, first + from, count - from,
                                              job->tolerance, eigenvalues + from, error);
}

static nb_real estimate(const nb_job *job, int64_t j, nb_real lambda) {
    (void)j;
    const spectrum *solved = job->planned;
    if (solved->by_doubling) {
        return job->tolerance * fabsq(lambda) + solved->chain->zero;
    }
    if (solved->has_true_zeros && lambda == 0) {
        return SINGULAR_BELOW * solved->bound;
    }
    const nb_real polished =
        solved->chain != NULL ? enough(job) * fabsq(lambda) + solved->chain->zero : INFINITY;
    return fminq(solved->bound, polished) + way_of(job).relative * fabsq(lambda);
}

/* The other routes bound their rounding by a model. */
static nb_basis basis(const nb_job *job) {
    return ((const spectrum *)job->planned)->by_doubling ? NB_PROVED : NB_ESTIMATED;
}

static const void *extension(const char *name) {
    static const nb_basis_of_error of_error = {sizeof of_error, basis};
    return strcmp(name, NB_BASIS) == 0 ? &of_error : NULL;
}

const nb_plugin *nasbench_plugin(void) {
    static const nb_parameter parameters[] = {
        {"route", NB_PARAMETER_TEXT, "auto", 0, 0,
         "dense, banded or doubling; auto takes the cheapest"},
        {0}};
    static const nb_method method = {
        .plugin = NB_EXTENDED_METHOD(extension, "exact", NASBENCH_VERSION,
                                     "eigensolve from the matrix entries, in extended precision"),
        .flags = NB_METHOD_SOLVES_IN_PLAN | NB_METHOD_EVEN_ERROR | NB_ALL_KINDS | NB_IRREGULAR,
        .parameters = parameters,
        .configure = configure,
        .cost = cost,
        .offer = offer,
        .plan = plan,
        .release_planned = free,
        .evaluate = evaluate,
        .estimate = estimate,
    };
    return &method.plugin;
}
