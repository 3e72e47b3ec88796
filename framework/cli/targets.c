#include "cli/targets.h"

#include "base/array.h"
#include "base/must.h"
#include "report/sheet.h"
#include "sweep/process_timing.h"
#include "sweep/speed.h"

#include <ftw.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct bench {
    nb_session *session;
    const char *folder; /* scratch */
    nb_sheet sheet;
    nb_status status;
    nb_error *error;
} bench;

typedef struct result {
    double value;
    bool at_most;
    double target;
    double seconds, baseline_seconds, megabytes;
} result;

static void add(bench *b, char *what, result r) {
    nb_strings_add(&b->sheet.cells, what);
    nb_sheet_number(&b->sheet, 'f', 2, r.value);
    if (isnan(r.target)) {
        nb_sheet_number(&b->sheet, 'f', 0, NAN);
    } else {
        const bool met = r.at_most ? r.value <= r.target : r.value >= r.target;
        NB_CELL(&b->sheet, "%s%s %g", met ? "" : "MISSED ", r.at_most ? "<=" : ">=", r.target);
    }
    nb_sheet_time(&b->sheet, r.seconds);
    nb_sheet_time(&b->sheet, r.baseline_seconds);
    nb_sheet_number(&b->sheet, 'f', 0, r.megabytes);
}

static nb_process_timing process(bench *b, const char *arguments) {
    nb_process_timing timing = {NAN, NAN};
    if (b->status == NB_OK) {
        b->session->host.progress(&b->session->host, arguments);
        b->status = nb_time_process(arguments, b->folder, &timing, b->error);
    }
    return timing;
}

static void add_ratio(bench *b, const char *what, nb_process_timing own, double baseline,
                      double target) {
    add(b, nb_must_copy(what),
        (result){own.seconds / baseline, true, target, own.seconds, baseline, own.peak_megabytes});
}

static void time_processes(bench *b) {
    const double banded = process(b, "eig --symbol fl:2 --n 4096 --method LAPACK").seconds;
    const double dense = process(b, "eig --symbol kms:0.5 --n 4096 --method LAPACK").seconds;
    add_ratio(b, "NAS,MNA on fl:2, 256..4096 / LAPACK banded",
              process(b, "--methods NAS,MNA --symbol fl:2 --n 256..4096"), banded, 10);
    add_ratio(b, "exact on kms:0.5, 4096 / LAPACK dense",
              process(b, "eig --symbol kms:0.5 --n 4096 --method exact"), dense, 4);
    add_ratio(b, "paper / LAPACK dense", process(b, "paper --out paper"), dense, 25);

    const nb_process_timing quick = process(b, "eig --symbol fl:2 --n 32768 --output x.npy");
    const double slow =
        process(b, "eig --symbol fl:2 --n 32768 --output x.npy --method LAPACK").seconds;
    add(b, nb_must_copy("LAPACK / eig on fl:2, 32768"),
        (result){slow / quick.seconds, false, 200, quick.seconds, slow, quick.peak_megabytes});

    const double smaller = process(b, "eig --symbol fl:2 --n 1e8 --output null.npy").seconds;
    const nb_process_timing larger = process(b, "eig --symbol fl:2 --n 1e9 --output null.npy");
    add_ratio(b, "eig at 1e9 / at 1e8", larger, smaller, 11);
    add(b, nb_must_copy("eig at 1e9, peak MB"),
        (result){larger.peak_megabytes, true, 64, NAN, NAN, NAN});
    const nb_process_timing text = process(b, "eig --symbol fl:2 --n 3e7 --threads 1");
    add(b, nb_must_copy("text, one thread, million values a second"),
        (result){30 / text.seconds, false, 10, text.seconds, NAN, text.peak_megabytes});
}

static void time_kernels(bench *b, int threads) {
    static const char *const symbols[] = {"fl:2", "fl:3", "kms:0.5"};
    const nb_sweep sweep = {.symbols = symbols,
                            .symbol_count = NB_LENGTH(symbols),
                            .methods = "PHASE,NAS",
                            .sizes = "1e8",
                            .in_double = true};
    nb_speed_results results = {0};
    b->session->threads = threads;
    if (b->status == NB_OK) {
        b->status = nb_speed_run(b->session, &sweep, &results, b->error);
    }
    for (size_t i = 0; i < results.count; i++) {
        const nb_speed_record *r = &results.records[i];
        const nb_speed_measures *m = &r->measures;
        if (r->status != NB_ROW_OK) {
            b->status =
                NB_FAIL(b->error, NB_FAILED, "%s on %s: %s", r->method, r->symbol, r->reason);
        } else if (threads > 1) {
            add(b, nb_must_format("%s on %s, two threads / one", r->method, r->symbol),
                (result){m->thread_speedup, false, 1.7, NAN, NAN, NAN});
        } else {
            add(b, nb_must_format("%s on %s, 1e8 / fill", r->method, r->symbol),
                (result){m->eval_over_fill, true, 2, m->eval_seconds, m->fill_seconds,
                         m->peak_megabytes});
            add(b, nb_must_copy("  the first pass, with its fits / fill"),
                (result){m->first_over_fill, true, 2, m->first_seconds, m->fill_seconds, NAN});
        }
    }
    if (b->sheet.caption == NULL && results.run.cpu != NULL) {
        b->sheet.caption = nb_must_format("%s, %s kernel. Medians of one run, without the cache.",
                                          results.run.cpu, results.run.kernel);
    }
    nb_speed_results_free(&results);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

nb_status nb_measure_targets(const nb_invocation *invocation, nb_format format, nb_error *error) {
    static const char *const header[] = {"figure", "measured", "target",
                                         "time",   "baseline", "peak MB"};
    const nb_arguments *a = &invocation->arguments;
    if (format > NB_FORMAT_LATEX || a->symbols.count > 0 || a->sizes != NULL ||
        a->methods != NULL || a->out != NULL || a->level != NULL || a->precond != NULL ||
        a->timeout != NULL || a->threads != NULL) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "--targets takes only --format table, markdown or latex");
    }
    const char *temporary = getenv("TMPDIR");
    char *folder = nb_must_format("%s/nasbench-XXXXXX", temporary != NULL ? temporary : "/tmp");
    bench b = {.session = invocation->session,
               .folder = mkdtemp(folder),
               .sheet = {.title = nb_must_copy("Speed targets"),
                         .columns = NB_LENGTH(header),
                         .label_columns = 1},
               .error = error};
    char *sink = nb_must_format("%s/null.npy", folder);
    if (b.folder == NULL || symlink("/dev/null", sink) != 0) {
        b.status = NB_FAIL(error, NB_FAILED, "cannot make the scratch folder %s", folder);
    }
    for (size_t i = 0; i < NB_LENGTH(header); i++) {
        NB_CELL(&b.sheet, "%s", header[i]);
    }
    time_processes(&b);
    time_kernels(&b, 1);
    time_kernels(&b, 2);
    if (b.status == NB_OK) {
        nb_write_sheet(invocation->out, (nb_markup)format, &b.sheet);
    }
    if (b.folder != NULL) {
        nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    }
    nb_sheet_free(&b.sheet);
    free(sink);
    free(folder);
    return b.status;
}
