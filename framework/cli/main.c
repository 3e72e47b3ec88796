#include "base/blas.h"
#include "base/must.h"
#include "base/ranges.h"
#include "cli/messages.h"
#include "cli/usage.h"
#include "evaluate/host.h"
#include "reference/cache.h"
#include "sweep/isolate.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static char *quote_command_line(int count, char **words) {
    char *line = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&line, &length);
    if (stream == NULL) {
        return nb_must_copy("nasbench");
    }
    fputs("nasbench", stream);
    for (int i = 1; i < count; i++) {
        const bool plain = words[i][strcspn(words[i], " \t\n'\"\\`$&|;<>()[]{}*?!#~")] == '\0';
        fputs(plain ? " " : " '", stream);
        for (const char *c = words[i]; *c != '\0'; c++) {
            fprintf(stream, *c == '\'' ? "'\\%c'" : "%c", *c);
        }
        fputs(plain ? "" : "'", stream);
    }
    fclose(stream);
    return line;
}

static nb_status start_session(nb_invocation *invocation, nb_error *error) {
    const nb_arguments *arguments = &invocation->arguments;
    nb_session *session = invocation->session = nb_session_new();
    if (session == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    session->shelf = nb_shelf_open();
    session->registry->probe = nb_probe_plugin;
    nb_messages_attach(session, arguments->quiet);
    if (!arguments->no_cache) {
        nb_cache_default_folder(session->cache_folder);
    }
    int64_t threads = 0;
    if (arguments->threads != NULL) {
        if (nb_parse_count("--threads", arguments->threads, 1024, &threads, error) != NB_OK) {
            return NB_BAD_INPUT;
        }
        session->threads = (int)threads;
    }
    nb_blas_take_charge((int)threads);
    return nb_registry_scan(session, arguments->plugin_paths.items, arguments->plugin_paths.count,
                            error);
}

static nb_status dispatch(int count, char **words, nb_invocation *invocation, nb_error *error) {
    const nb_usage *usage = NULL;
    if (count == 1) {
        nb_write_help(stderr, NULL);
        return NB_FAIL(error, NB_BAD_INPUT, "name a command, or --symbol and --n");
    }
    NB_TRY(nb_parse_arguments(count, words, &usage, &invocation->arguments, error));
    if (invocation->arguments.help) {
        nb_write_help(invocation->out, usage);
        return NB_OK;
    }
    if (invocation->arguments.version) {
        fprintf(invocation->out, "nasbench %s (plugin ABI %d)\n", NASBENCH_VERSION, NB_ABI_VERSION);
        return NB_OK;
    }
    NB_TRY(start_session(invocation, error));
    return usage->run(invocation, error);
}

/* Unlike SIG_IGN, a handler is not passed on to the programs that plugins start. */
static void let_write_fail(int number) {
    (void)number;
}

int main(int count, char **words) {
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = let_write_fail}, NULL);
    sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = let_write_fail}, NULL);
    /* If it is ignored, no child's exit status can be had. */
    signal(SIGCHLD, SIG_DFL);
    setvbuf(stderr, NULL, _IOLBF, 0);
    FILE *out = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3), "w");
    if (out == NULL) {
        nb_tell("", "standard output is closed");
        return 1;
    }
    dup2(STDERR_FILENO, STDOUT_FILENO);
    char *command_line = quote_command_line(count, words);
    nb_invocation invocation = {.out = out, .command_line = command_line};
    nb_error error = {""};
    nb_status status = dispatch(count, words, &invocation, &error);
    if (status == NB_OK) {
        status = nb_flush_output(out, &error);
    }
    fclose(out);
    if (invocation.session != NULL) {
        invocation.session->host.progress(&invocation.session->host, "");
    }
    if (status != NB_OK) {
        nb_tell("", error.message);
    }
    nb_session_free(invocation.session);
    nb_arguments_free(&invocation.arguments);
    free(command_line);
    if (nb_interrupted() != 0) {
        /* Dying of the signal lets a shell loop stop too. */
        signal(nb_interrupted(), SIG_DFL);
        raise(nb_interrupted());
    }
    return status == NB_OK || status == NB_FAILED ? (int)status : 2;
}
