#include "base/array.h"
#include "base/must.h"
#include "base/text.h"
#include "check/check.h"
#include "cli/values.h"
#include "load/registry.h"
#include "load/script_spec.h"
#include "sweep/isolate.h"

#include <libgen.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct examination {
    nb_candidate candidate;
    const nb_check *check;
    const char *folder; /* that the paths in the plugin's own example start from; or null */
} examination;

static nb_status examine(const void *context, void *answer, nb_error *error) {
    (void)answer;
    const examination *e = context;
    if (e->folder != NULL && chdir(e->folder) != 0) {
        return NB_FAIL(error, NB_FAILED, "cannot enter %s", e->folder);
    }
    return e->check->run(&e->candidate, error);
}

static nb_status run_checks(FILE *out, examination *e, const nb_check *checks, double timeout,
                            nb_error *error) {
    int failures = 0;
    for (e->check = checks; e->check->name != NULL; e->check++) {
        static const char *const words[] = {"pass", "skip", "FAIL", "FAIL"};
        nb_row_status fate = NB_ROW_OK;
        if (nb_ask_worker(examine, e, NULL, 0, timeout, &fate, error) == NB_BAD_INPUT &&
            e->check == checks) {
            nb_append(error, " (give its arguments with --symbol or --method)");
            return NB_BAD_INPUT;
        }
        failures += fate > NB_ROW_SKIPPED;
        fprintf(out, "%s  %s%s", words[fate], e->check->name, fate == NB_ROW_OK ? "" : ": ");
        nb_write_escaped(out, NB_PLAIN, fate == NB_ROW_OK ? "" : error->message);
        fputc('\n', out);
    }
    return failures == 0 ? NB_OK
                         : NB_FAIL(error, NB_FAILED, "%.100s fails %d check%s", e->candidate.spec,
                                   failures, failures == 1 ? "" : "s");
}

static nb_status check_loaded(const nb_invocation *invocation, const nb_loaded *loaded,
                              const char *method, double timeout, nb_error *error) {
    static const char *const default_symbols[] = {"kms:0.5", "fl:2", "band:2,0.5+1i,-0.25i",
                                                  "block:0,1,1,0:0,1.2,0,0"};
    const bool takes_kinds =
        loaded->plugin.kind == NB_KIND_METHOD && (loaded->method.flags & NB_ALL_KINDS) != 0;
    const nb_words *symbols = &invocation->arguments.symbols;
    const bool is_symbol = loaded->plugin.kind == NB_KIND_SYMBOL;
    const char *given = method;
    if (is_symbol) {
        given = symbols->count > 0 ? symbols->items[0] : NULL;
    }
    const char *example = is_symbol ? loaded->symbol.example : loaded->method.example;
    char *spec = given != NULL ? nb_must_copy(given)
                               : nb_must_format(example != NULL ? "%s:%s" : "%s",
                                                loaded->plugin.name, example);
    char *folder = nb_must_copy(loaded->path);
    const bool own_problems = symbols->count > 0;
    examination e = {.candidate = {invocation->session, spec,
                                   own_problems ? symbols->items : default_symbols,
                                   own_problems ? symbols->count
                                                : (takes_kinds ? NB_LENGTH(default_symbols) : 2)},
                     .folder = given == NULL && example != NULL ? dirname(folder) : NULL};
    const nb_loaded *named = NULL;
    const char *unused = NULL;
    nb_status status =
        nb_registry_find(invocation->session->registry, loaded->plugin.kind,
                         nb_names_script(spec) ? NB_SCRIPT_METHOD : spec, &named, &unused, error);
    if (status != NB_OK || named != loaded) {
        status = NB_FAIL(error, NB_BAD_INPUT, "this plugin is %s, not '%.60s'", loaded->plugin.name,
                         spec);
    } else {
        status = run_checks(invocation->out, &e, is_symbol ? nb_symbol_checks : nb_method_checks,
                            timeout, error);
    }
    free(folder);
    free(spec);
    return status;
}

static nb_status check_script(const nb_invocation *invocation, const char *spec, double timeout,
                              nb_error *error) {
    if (invocation->arguments.method != NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "a script takes no --method; write mine.py:levels=2");
    }
    char *path = nb_must_format("%.*s", (int)strcspn(spec, ":"), spec);
    const bool is_there = access(path, R_OK) == 0;
    free(path);
    if (!is_there) {
        return NB_FAIL(error, NB_BAD_INPUT, "cannot read %.200s", spec);
    }
    const nb_loaded *loaded = NULL;
    const char *unused = NULL;
    NB_TRY(nb_registry_find(invocation->session->registry, NB_KIND_METHOD, NB_SCRIPT_METHOD,
                            &loaded, &unused, error));
    return check_loaded(invocation, loaded, spec, timeout, error);
}

nb_status nb_check_command(const nb_invocation *invocation, nb_error *error) {
    const char *path = invocation->arguments.operands.items[0];
    double timeout = 300;
    nb_loaded *loaded = NULL;
    NB_TRY(nb_read_positive("--timeout", invocation->arguments.timeout, 1e9, &timeout, error));
    if (nb_names_script(path)) {
        return check_script(invocation, path, timeout, error);
    }
    NB_TRY(nb_blame(error, nb_probe_plugin(path, error), path));
    NB_TRY(nb_blame(error, nb_load_plugin(path, &loaded, error), path));
    /* First in the registry, so that it is the one that its name finds. */
    nb_registry *registry = invocation->session->registry;
    loaded->next = registry->first;
    registry->first = loaded;
    return check_loaded(invocation, loaded, invocation->arguments.method, timeout, error);
}
