#include "sweep/provenance.h"

#include "base/machine.h"
#include "base/must.h"
#include "base/simd.h"
#include "maths/fft.h"
#include "problem/ring.h"

#include <nasbench/multiprecision.h>

#include <arb.h>
#include <cblas.h>
#include <gnu/libc-version.h>
#include <gsl/gsl_version.h>
#include <lapacke.h>

static void add_symbol(const nb_grid *grid, const char *spec, nb_results *results) {
    const nb_loaded *loaded = NULL;
    const char *arguments = NULL;
    nb_error ignored;
    if (spec != NULL &&
        nb_registry_find(grid->session->registry, NB_KIND_SYMBOL, nb_without_ring(spec), &loaded,
                         &arguments, &ignored) == NB_OK) {
        nb_versions_add(&results->plugins, loaded->plugin.name, loaded->plugin.version);
    }
}

static void add_method(const nb_method *method, nb_results *results) {
    if (method != NULL) {
        nb_versions_add(&results->plugins, method->plugin.name, method->plugin.version);
    }
}

static void add_libraries(nb_versions *libraries) {
    lapack_int lapack[3] = {0, 0, 0};
    LAPACKE_ilaver(&lapack[0], &lapack[1], &lapack[2]);
    char text[64];
    snprintf(text, sizeof text, "%d.%d.%d", lapack[0], lapack[1], lapack[2]);
    nb_versions_add(libraries, "LAPACK", text);
    nb_versions_add(libraries, "OpenBLAS", openblas_get_config());
    nb_versions_add(libraries, "GSL", gsl_version);
    nb_versions_add(libraries, "FFTW", nb_fft_version());
    nb_versions_add(libraries, "MPFR", mpfr_get_version());
#ifdef ARB_VERSION
    nb_versions_add(libraries, "Arb", ARB_VERSION);
#else
    nb_versions_add(libraries, "Arb", FLINT_VERSION);
#endif
    nb_versions_add(libraries, "glibc", gnu_get_libc_version());
    nb_versions_add(libraries, "compiler", __VERSION__);
}

static char *copy_or_empty(const char *text) {
    return nb_must_copy(text != NULL ? text : "");
}

void nb_describe_run(const nb_grid *grid, nb_results *results) {
    const nb_sweep *sweep = grid->sweep;
    char cpu[128];
    nb_cpu_name(cpu, sizeof cpu);
    *results = (nb_results){.nasbench_version = nb_must_copy(NASBENCH_VERSION),
                            .command = copy_or_empty(sweep->command),
                            .cpu = nb_must_copy(cpu),
                            .kernel = nb_must_copy(nb_simd_name(nb_best_simd())),
                            .threads = grid->session->threads,
                            .reference = copy_or_empty(grid->reference.label),
                            .precision = nb_must_copy(sweep->in_double ? "double" : "quad"),
                            .precond = copy_or_empty(sweep->precond),
                            .index = copy_or_empty(sweep->index),
                            .window = sweep->window > 0 ? sweep->window : 1,
                            .timeout = sweep->timeout};
    for (size_t i = 0; i < sweep->symbol_count; i++) {
        add_symbol(grid, sweep->symbols[i], results);
    }
    add_symbol(grid, sweep->precond, results);
    for (size_t i = 0; i < grid->method_count; i++) {
        add_method(grid->methods[i].spec.method, results);
    }
    add_method(grid->reference.method, results);
    add_libraries(&results->libraries);
}
