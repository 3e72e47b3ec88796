/* The constants are rough times on two current cores. They depend on nothing measured at run time,
 * so the same request always takes the same route. */
#include "reference/route.h"

#include "base/array.h"
#include "base/machine.h"
#include "reference/inertia.h"

#include <inttypes.h>
#include <math.h>

/* LAPACK's workspace of 2 (n/2)^2 must fit its 32-bit integers. */
static const double max_dense_order = 65000;

static double dense_bytes_per_entry(const nb_problem *problem) {
    return problem->has_preconditioner ? 60 : 44;
}

static double banded_seconds(double n, double m, double count) {
    const double per_probe = n / 2 * (2 + m + m * m / 2) * 0.7e-9;
    if (count > n / 8) {
        return 4 * count * per_probe + 4e-9 * n * n * (m + 1);
    }
    return 60 * fmax(count / 2, NB_LANES) * per_probe;
}

nb_status nb_choose_route(const nb_problem *problem, int64_t n, int64_t count, nb_route *route,
                          nb_error *error) {
    const double limit = nb_memory_limit();
    const double order = (double)n;
    const int64_t bandwidth =
        problem->bandwidth == NB_DENSE ? n - 1 : nb_min(problem->bandwidth, n - 1);
    const double m = (double)bandwidth;
    const double per_eigenvalue = 64 + 16 * m;
    const double banded_bytes = (double)count * per_eigenvalue + 4096 * m * m;
    const bool banded_fits = problem->bandwidth != NB_DENSE && banded_bytes <= limit;
    const double dense_order = fmin(max_dense_order, sqrt(limit / dense_bytes_per_entry(problem)));
    if (!banded_fits && order > dense_order) {
        const double banded_order =
            problem->bandwidth == NB_DENSE ? 0 : (limit - 4096 * m * m) / per_eigenvalue;
        return NB_FAIL(error, NB_NOT_APPLICABLE,
                       "n = %" PRId64 " does not fit in %.1f GB of memory; the largest that does "
                       "is n = %.0f",
                       n, limit / 1e9, floor(fmax(dense_order, banded_order)));
    }
    const double dense = pow(order, 3) * (problem->has_preconditioner ? 11e-11 : 7e-11);
    const double banded = banded_seconds(order, m, (double)count);
    /* The banded route is the more accurate, above all where g has a zero. */
    const double worth = problem->has_preconditioner ? 20 : 3;
    route->banded = banded_fits && (order > dense_order || banded < worth * dense + 0.2);
    route->bandwidth = route->banded ? bandwidth : n - 1;
    route->seconds = route->banded ? banded : dense;
    return NB_OK;
}

nb_status nb_reference_cost(const nb_problem *problem, int64_t n, int64_t count, double *seconds,
                            nb_error *error) {
    nb_route route = {0};
    const nb_status status = nb_choose_route(problem, n, count, &route, error);
    *seconds = route.seconds;
    return status;
}
