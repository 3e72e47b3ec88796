#include "child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_WORDS = 64,
    MAX_ARGUMENTS = 2
};

static nb_status split(char *text, char **words, nb_error *error) {
    size_t count = 0;
    char *to = text;
    for (text += strspn(text, " \t"); *text != '\0'; text += strspn(text, " \t")) {
        if (count == MAX_WORDS) {
            return NB_FAIL(error, NB_BAD_INPUT, "the command has more than %d words", MAX_WORDS);
        }
        words[count++] = to;
        char quote = '\0';
        for (; *text != '\0' && (quote != '\0' || (*text != ' ' && *text != '\t')); text++) {
            if (*text == quote) {
                quote = '\0';
            } else if (quote == '\0' && (*text == '"' || *text == '\'')) {
                quote = *text;
            } else {
                *to++ = *text;
            }
        }
        if (quote != '\0') {
            return NB_FAIL(error, NB_BAD_INPUT, "the command has an unclosed %c", quote);
        }
        text += *text != '\0';
        *to++ = '\0';
    }
    return count > 0 ? NB_OK : NB_FAIL(error, NB_BAD_INPUT, "the command is empty");
}

typedef struct outcome {
    int cause;  /* why it did not start, or 0 */
    int status; /* from waitpid */
} outcome;

enum {
    LIFELINE = 3
};

/* The keeper stands between the host and the program. It gets the exit status even if the host
 * ignores SIGCHLD, and it ends the program, with all that it started, if the host goes away. */
_Noreturn static void keep(char **words, int input, int output, int lifeline) {
    sigset_t signals;
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    sigfillset(&signals);
    pthread_sigmask(SIG_SETMASK, &signals, NULL);
    signal(SIGCHLD, SIG_DFL);
    if (setpgid(0, 0) != 0) {
        _exit(1);
    }
    /* By way of higher numbers, in case the host has closed its standard streams. */
    const int sources[] = {fcntl(input, F_DUPFD, LIFELINE + 1),
                           fcntl(output, F_DUPFD, LIFELINE + 1),
                           fcntl(lifeline, F_DUPFD, LIFELINE + 1)};
    dup2(sources[0], STDIN_FILENO);
    dup2(sources[1], STDOUT_FILENO);
    dup3(sources[2], LIFELINE, O_CLOEXEC);
    closefrom(LIFELINE + 1);
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    struct pollfd events[] = {{.fd = LIFELINE, .events = POLLIN},
                              {.fd = signalfd(-1, &signals, SFD_CLOEXEC), .events = POLLIN}};
    pid_t program = 0;
    outcome result = {.cause = posix_spawnp(&program, words[0], NULL, &attributes, words, environ)};
    while (result.cause == 0 && waitpid(program, &result.status, WNOHANG) == 0 &&
           events[0].revents == 0) {
        struct signalfd_siginfo unused;
        if (poll(events, 2, 1000) > 0 && events[1].revents != 0 &&
            read(events[1].fd, &unused, sizeof unused) < 0) {
            break;
        }
    }
    send(LIFELINE, &result, sizeof result, MSG_NOSIGNAL);
    kill(0, SIGKILL);
    _exit(0);
}

static nb_status spawn(char **words, int input, int output, child *started, nb_error *error) {
    int line[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, line) != 0) {
        return NB_FAIL(error, NB_FAILED, "cannot start %s: %s", words[0], strerror(errno));
    }
    /* Not fork, whose handlers would stop the host's BLAS threads. */
    const pid_t keeper = _Fork();
    if (keeper == 0) {
        keep(words, input, output, line[1]);
    }
    const int cause = errno;
    close(line[1]);
    if (keeper < 0) {
        close(line[0]);
        return NB_FAIL(error, NB_FAILED, "cannot start %s: %s", words[0], strerror(cause));
    }
    *started = (child){.keeper = keeper, .lifeline = line[0]};
    snprintf(started->name, sizeof started->name, "%s", words[0]);
    return NB_OK;
}

nb_status start_child(const char *command, char *const *arguments, int input, int output,
                      child *started, nb_error *error) {
    char *words[MAX_WORDS + MAX_ARGUMENTS + 1] = {NULL};
    char *text = strdup(command);
    nb_status status = text != NULL ? split(text, words, error) : NB_OUT_OF_MEMORY(error);
    char **end = words;
    while (*end != NULL) {
        end++;
    }
    for (int i = 0; arguments != NULL && i < MAX_ARGUMENTS && arguments[i] != NULL; i++) {
        end[i] = arguments[i];
    }
    if (status == NB_OK) {
        status = spawn(words, input, output, started, error);
    }
    free(text);
    return status;
}

void stop_child(child *started) {
    if (started->keeper > 0) {
        /* Closing alone would not reach the keeper if a fork of the host held a copy. */
        shutdown(started->lifeline, SHUT_RDWR);
        close(started->lifeline);
        TEMP_FAILURE_RETRY(waitpid(started->keeper, NULL, 0));
        started->keeper = 0;
    }
}

nb_status await_child(child *started, nb_error *error) {
    const char *name = started->name;
    outcome result = {.cause = ECHILD};
    TEMP_FAILURE_RETRY(recv(started->lifeline, &result, sizeof result, 0));
    stop_child(started);
    if (result.cause != 0) {
        return NB_FAIL(error, NB_FAILED, "cannot start %s: %s", name, strerror(result.cause));
    }
    if (WIFSIGNALED(result.status)) {
        return NB_FAIL(error, NB_FAILED, "%s crashed (%s)", name,
                       strsignal(WTERMSIG(result.status)));
    }
    return WEXITSTATUS(result.status) == 0 ? NB_OK
                                           : NB_FAIL(error, NB_FAILED, "%s exited with status %d",
                                                     name, WEXITSTATUS(result.status));
}

nb_status run_child(const char *command, FILE *input, FILE *output, nb_error *error) {
    if (fflush(input) != 0 || fseek(input, 0, SEEK_SET) != 0) {
        return NB_FAIL(error, NB_FAILED, "cannot write the problem: %s", strerror(errno));
    }
    child started = {0};
    NB_TRY(start_child(command, NULL, fileno(input), fileno(output), &started, error));
    const nb_status status = await_child(&started, error);
    rewind(output);
    return status;
}
