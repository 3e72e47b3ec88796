#include "report/gnuplot.h"

#include "base/array.h"
#include "base/must.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static nb_status run(const char *folder, const char *name, const char *stem, nb_error *error) {
    /* -d leaves out the user's own settings. */
    char *words[] = {nb_must_copy("gnuplot"),
                     nb_must_copy("-d"),
                     nb_must_copy("-e"),
                     nb_must_format("stem='%s'", stem),
                     nb_must_format("%s.gp", name),
                     NULL};
    const int complaints = memfd_create("gnuplot", MFD_CLOEXEC);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, complaints, STDERR_FILENO);
    pid_t child = 0;
    int outcome = 0;
    const int cause = posix_spawnp(&child, words[0], &actions, NULL, words, environ);
    nb_status status = NB_OK;
    if (cause != 0) {
        status = NB_FAIL(error, cause == ENOENT ? NB_NOT_APPLICABLE : NB_FAILED,
                         "cannot start gnuplot: %s", strerror(cause));
    } else if (waitpid(child, &outcome, 0) != child || outcome != 0) {
        char text[4096] = "";
        ssize_t length = pread(complaints, text, sizeof text - 1, 0);
        while (length > 0 && text[length - 1] == '\n') {
            text[--length] = '\0';
        }
        const char *last_line = strrchr(text, '\n');
        status = NB_FAIL(error, NB_FAILED, "gnuplot failed on %s/%s.gp: %s", folder, name,
                         last_line != NULL ? last_line + 1 : text);
    }
    posix_spawn_file_actions_destroy(&actions);
    close(complaints);
    for (char **word = words; *word != NULL; word++) {
        free(*word);
    }
    return status;
}

/* gnuplot does not notice a full disk, but each of its formats has a fixed ending. */
static bool is_whole(const char *path, const char *marker) {
    char tail[32];
    FILE *file = fopen(path, "rbe");
    const bool whole = file != NULL && fseek(file, -(long)sizeof tail, SEEK_END) == 0 &&
                       fread(tail, sizeof tail, 1, file) == 1 &&
                       memmem(tail, sizeof tail, marker, strlen(marker)) != NULL;
    if (file != NULL) {
        fclose(file);
    }
    return whole;
}

nb_status nb_run_gnuplot(const char *folder, const char *name, nb_error *error) {
    static const struct {
        const char *ending, *marker;
    } formats[] = {{"svg", "</svg>"}, {"png", "IEND"}, {"pdf", "%%EOF"}};
    char *stem = nb_must_format(".nasbench-%ld", (long)getpid());
    nb_status status = run(folder, name, stem, error);
    for (size_t i = 0; i < NB_LENGTH(formats); i++) {
        char *draft = nb_must_format("%s/%s.%s", folder, stem, formats[i].ending);
        char *picture = nb_must_format("%s/%s.%s", folder, name, formats[i].ending);
        if (status == NB_OK &&
            (!is_whole(draft, formats[i].marker) || rename(draft, picture) != 0)) {
            status = NB_FAIL(error, NB_FAILED, "gnuplot could not write %s", picture);
        }
        if (status != NB_OK) {
            unlink(draft);
            unlink(picture);
        }
        free(draft);
        free(picture);
    }
    free(stem);
    return status;
}
