#include "reference/route.h"

#include "base/array.h"
#include "base/machine.h"
#include "common/choice.h"
#include "common/costs.h"
#include "problem/branch.h"
#include "reference/bands.h"
#include "reference/dense.h"
#include "reference/doubling.h"
#include "reference/inertia.h"

#include <inttypes.h>
#include <math.h>

/* LAPACK's workspace of 2 (n/2)^2 must fit its 32-bit integers. */
static const double max_dense_order = 65000;

/* The order of a dense solve, over n/2. */
static double dense_stretch(const nb_problem *problem) {
    const nb_parting parting = nb_parting_of(problem);
    return parting == NB_HALVES ? 1 : 2 * (parting == NB_DOUBLED ? 2 : 1);
}

static double largest_dense_order(const nb_problem *problem, double bytes) {
    const double per_entry =
        (problem->has_preconditioner ? 60 : 44) * (nb_is_real_toeplitz(problem) ? 1 : 0.5);
    return fmin(max_dense_order, sqrt(bytes / per_entry)) / dense_stretch(problem);
}

double nb_isolate_cost(const nb_problem *problem, int64_t n, int64_t count) {
    const nb_host_problem *inside = nb_view_of(problem)->problem;
    if (problem->width == 0) {
        return INFINITY;
    }
    const nb_chain layout = nb_chain_layout(&inside->f, nb_problem_preconditioner(inside), n);
    /* An eigenvalue takes fewer counts when its neighbour is known. */
    const double counts = count > n / 8 ? 20 + 7 * (double)count : 20 + 15 * (double)count;
    return 2 * COST_SET_UP + counts * nb_doubling_seconds(&layout, !nb_has_real_entries(problem));
}

static double banded_seconds(const nb_problem *problem, int64_t order, int64_t bandwidth,
                             double count, bool is_rough) {
    const bool has_halves = !nb_needs_all_entries(problem);
    const nb_bands whole = nb_bands_layout(problem, order);
    const double n = (double)order;
    const double m = (double)(has_halves ? bandwidth : whole.bandwidth);
    const double rows = has_halves ? n / 2 : (double)whole.size;
    const double per_probe =
        COST_STURM_TERM * (rows + m) * (2 + (has_halves ? 1 : 2) * m + m * m / 2);
    if (count > n / 8) {
        const double probes = (is_rough ? 2.5 : 6) * (count + NB_LANES);
        return probes * (per_probe + COST_VALUE) +
               COST_LAPACK_BAND * (has_halves ? 2 : 1) * rows * rows * (m + 1);
    }
    return 60 * fmax(count / 2, NB_LANES) * (per_probe + COST_VALUE);
}

/* In products of two matrices of a part's order. LAPACK counts as six. */
static double dense_products(const nb_problem *problem, double n, bool is_rough) {
    const double filled =
        problem->bandwidth == NB_DENSE ? 1 : fmin(1, (100 + 4 * (double)problem->bandwidth) / n);
    const double of_residual = (is_rough ? 4 : 10) * filled;
    const double of_solve = problem->bandwidth == 1 && nb_has_real_entries(problem) ? 3 : 7;
    return problem->has_preconditioner ? 10 + 2 * of_residual : of_solve + of_residual;
}

static double dense_seconds(const nb_problem *problem, double n, double products) {
    const double order = n * dense_stretch(problem) / 2;
    /* Two halves are solved side by side, if there are two cores. */
    return (nb_is_real_toeplitz(problem) ? 1.5 : 1) * COST_REFINED_DENSE * order * order *
           (products * order + 2000);
}

/* 0 if the problem is no band. */
static double largest_banded_count(const nb_problem *problem, double n, double m, double bytes) {
    if (nb_needs_all_entries(problem)) {
        return fmax(0, bytes - 4 * 4096 * m * m - 4 * 48 * n * (m + 1)) / 64;
    }
    return nb_is_real_toeplitz_band(problem) ? (bytes - 4096 * m * m) / (64 + 16 * m) : 0;
}

/* The banded route is the more accurate, which shows in binary128 and with a preconditioner. */
static double price_of_banded(const nb_problem *problem, int64_t n, bool is_rough, double seconds) {
    if (!is_rough && n > LEAST_NODES * problem->bandwidth) {
        seconds -= WAIT_FOR_SPARE_DIGITS;
    }
    if (problem->has_preconditioner) {
        return seconds / WORTH_OF_BANDED_PENCIL;
    }
    return is_rough ? seconds : seconds / WORTH_OF_BANDED_ROUTE;
}

static bool allows(nb_route named, nb_route route) {
    return named == NB_BEST_ROUTE || named == route;
}

static bool is_solved_ahead(const nb_problem *problem, int64_t n) {
    const nb_dense_solution *solved = nb_view_of(problem)->problem->solved_ahead;
    return solved != NULL && solved->parts.n == n;
}

nb_status nb_choose_route(const nb_problem *problem, nb_way way, int64_t n, int64_t count,
                          nb_chosen_route *chosen, nb_error *error) {
    const nb_route named = way.route;
    const bool is_rough = way.relative > 0;
    if (is_rough && allows(named, NB_DENSE_ROUTE) && is_solved_ahead(problem, n)) {
        *chosen = (nb_chosen_route){.route = NB_DENSE_ROUTE, .is_solved = true};
        return NB_OK;
    }
    const double limit = nb_memory_limit();
    const int64_t m = problem->bandwidth == NB_DENSE ? n - 1 : nb_min(problem->bandwidth, n - 1);
    const double largest[2] = {largest_dense_order(problem, limit),
                               largest_banded_count(problem, (double)n, (double)m, limit)};
    const nb_chosen_route routes[] = {
        {NB_DENSE_ROUTE, n - 1,
         dense_seconds(problem, (double)n, dense_products(problem, (double)n, is_rough)), false},
        {NB_BANDED_ROUTE, m, banded_seconds(problem, n, m, (double)count, is_rough), false},
        {NB_DOUBLING_ROUTE, 0, nb_isolate_cost(problem, n, count), false}};
    const bool is_open[] = {allows(named, NB_DENSE_ROUTE) && (double)n <= largest[0],
                            allows(named, NB_BANDED_ROUTE) && largest[1] > 0 &&
                                (double)count <= largest[1],
                            allows(named, NB_DOUBLING_ROUTE) && routes[2].seconds <= WAIT_FOR_ANY};
    choice other = {0};
    consider(&other, 0, (candidate){is_open[0], true, 0, routes[0].seconds});
    consider(
        &other, 1,
        (candidate){is_open[1], true, 0, price_of_banded(problem, n, is_rough, routes[1].seconds)});
    /* Only doubling keeps its accuracy whatever the preconditioner, and proves it positive. */
    const bool is_unsafe = !is_rough && problem->has_preconditioner && other.place == 0 &&
                           routes[2].seconds < WAIT_FOR_SAFE_PENCIL;
    choice best = {0};
    consider(&best, 2, (candidate){is_open[2], true, 0, routes[2].seconds});
    consider(&best, other.place,
             (candidate){other.best.is_open, !is_unsafe, 0, routes[other.place].seconds});
    if (best.best.is_open) {
        *chosen = routes[best.place];
        return NB_OK;
    }
    return named != NB_BEST_ROUTE
               ? NB_FAIL(error, NB_NOT_APPLICABLE,
                         "that route does not take this matrix, or not at this size")
               : NB_FAIL(error, NB_NOT_APPLICABLE,
                         "n = %" PRId64 " does not fit in %.1f GB of memory; the largest that does "
                         "is n = %.0f",
                         n, limit / 1e9, floor(fmax(largest[0], largest[1])));
}

nb_status nb_dense_vectors_cost(const nb_problem *problem, int64_t n, double *seconds,
                                nb_error *error) {
    *seconds =
        is_solved_ahead(problem, n)
            ? 0
            : dense_seconds(problem, (double)n, dense_products(problem, (double)n, false) + 1);
    /* Half of the memory is left for the vectors themselves. */
    return (double)n <= largest_dense_order(problem, nb_memory_limit() / 2)
               ? NB_OK
               : NB_FAIL(error, NB_NOT_APPLICABLE, "its dense solve does not fit in memory");
}

nb_status nb_way_cost(const nb_problem *problem, nb_way way, int64_t n, int64_t count,
                      double *seconds, nb_error *error) {
    const nb_branch *branch = nb_view_of(problem)->problem->origin;
    if (branch != NULL) {
        problem = &branch->parent->as_given.visible;
        n = nb_max(1, nb_parent_order(branch, n));
    }
    nb_chosen_route chosen = {0};
    const nb_status status = nb_choose_route(problem, way, n, count, &chosen, error);
    *seconds = chosen.seconds;
    return status;
}

nb_status nb_route_cost(const nb_problem *problem, nb_route named, int64_t n, int64_t count,
                        double *seconds, nb_error *error) {
    return nb_way_cost(problem, (nb_way){named, 0}, n, count, seconds, error);
}

nb_status nb_reference_cost(const nb_problem *problem, int64_t n, int64_t count, double *seconds,
                            nb_error *error) {
    return nb_route_cost(problem, NB_BEST_ROUTE, n, count, seconds, error);
}
