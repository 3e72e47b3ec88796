#include "evaluate/host.h"

#include "base/blas.h"
#include "base/input.h"
#include "base/machine.h"
#include "base/parallel.h"
#include "base/simd.h"
#include "phase/roots.h"
#include "phase/table.h"
#include "problem/problem.h"
#include "problem/values.h"
#include "problem/visit.h"
#include "reference/reference.h"
#include "reference/route.h"
#include "reference/search.h"

#include <nasbench/timing.h>

#include <stdlib.h>

static double charged_seconds(const nb_host *host) {
    return nb_charged_clock(host->session);
}

static const void *extension(const char *name) {
    static const nb_routes routes = {sizeof routes, nb_reference_by, nb_route_cost,
                                     nb_reference_within, nb_way_cost};
    static const nb_values values = {sizeof values, nb_values_open, nb_values_at, nb_values_close};
    static const nb_clock clock = {sizeof clock, charged_seconds};
    if (strcmp(name, NB_VALUES) == 0) {
        return &values;
    }
    if (strcmp(name, NB_CLOCK) == 0) {
        return &clock;
    }
    return strcmp(name, NB_ROUTES) == 0 ? &routes : NULL;
}

static void ignore(const nb_host *host, const char *message) {
    (void)host;
    (void)message;
}

static void parallel(const nb_host *host, int64_t count, nb_loop_body *body, void *context) {
    nb_parallel_for(host->session->threads, count, body, context);
}

static nb_status advance(const nb_host *host, double share, nb_error *error) {
    const nb_session *session = host->session;
    if (session->expect != NULL && share > 0) {
        session->expect((nb_now() - session->announced_at) / share);
    }
    return nb_session_check(session, error);
}

nb_session *nb_session_new(void) {
    nb_session *session = calloc(1, sizeof *session);
    nb_registry *registry = calloc(1, sizeof *registry);
    if (session == NULL || registry == NULL) {
        free(session);
        free(registry);
        return NULL;
    }
    session->registry = registry;
    session->threads = nb_default_threads();
    session->host = (nb_host){.abi_version = NB_ABI_VERSION,
                              .size = sizeof(nb_host),
                              .session = session,
                              .extension = extension,
                              .warn = ignore,
                              .progress = ignore,
                              .read_input = nb_read_input,
                              .column = nb_view_column,
                              .reference = nb_reference,
                              .reference_cost = nb_reference_cost,
                              .memory_limit = nb_memory_limit,
                              .curve = nb_view_curve,
                              .value = nb_curve_value,
                              .weight = nb_curve_weight,
                              .inverse = nb_curve_inverse,
                              .phase = nb_curve_phase,
                              .rough_phase = nb_curve_rough_phase,
                              .roots = nb_curve_roots,
                              .decay = nb_curve_decay,
                              .noise = nb_curve_noise,
                              .matrix_error = nb_view_matrix_error,
                              .reserve_blas = nb_blas_require,
                              .parallel = parallel,
                              .columns = nb_view_columns,
                              .chain = nb_view_chain,
                              .count_below = nb_chain_count,
                              .isolate = nb_reference_isolate,
                              .isolate_cost = nb_isolate_cost,
                              .simd = (int)nb_best_simd(),
                              .continued = nb_curve_continued,
                              .advance = advance};
    return session;
}

void nb_session_free(nb_session *session) {
    if (session != NULL) {
        nb_registry_clear(session->registry);
        nb_shelf_close(session->shelf);
        free(session->registry);
        free(session);
    }
}
