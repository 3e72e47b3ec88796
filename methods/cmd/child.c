#include "child.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_WORDS = 64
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

static nb_status spawn_and_wait(char **words, FILE *input, FILE *output, nb_error *error) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
    pid_t child = 0;
    const int cause = posix_spawnp(&child, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (cause != 0) {
        return NB_FAIL(error, NB_FAILED, "cannot start %s: %s", words[0], strerror(cause));
    }
    int outcome = 0;
    while (waitpid(child, &outcome, 0) < 0 && errno == EINTR) {
    }
    if (WIFSIGNALED(outcome)) {
        return NB_FAIL(error, NB_FAILED, "%s crashed (%s)", words[0], strsignal(WTERMSIG(outcome)));
    }
    return WEXITSTATUS(outcome) == 0 ? NB_OK
                                     : NB_FAIL(error, NB_FAILED, "%s exited with status %d",
                                               words[0], WEXITSTATUS(outcome));
}

nb_status run_child(const char *command, FILE *input, FILE *output, nb_error *error) {
    if (fflush(input) != 0 || fseek(input, 0, SEEK_SET) != 0) {
        return NB_FAIL(error, NB_FAILED, "cannot write the problem: %s", strerror(errno));
    }
    char *words[MAX_WORDS + 1] = {NULL};
    char *text = strdup(command);
    nb_status status = text != NULL ? split(text, words, error) : NB_OUT_OF_MEMORY(error);
    if (status == NB_OK) {
        status = spawn_and_wait(words, input, output, error);
    }
    rewind(output);
    free(text);
    return status;
}
