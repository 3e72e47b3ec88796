/* Writes a file whole or not at all: until the commit, an older file of that name is untouched. */
#ifndef NB_BASE_WHOLE_FILE_H
#define NB_BASE_WHOLE_FILE_H

#include <nasbench/plugin.h>

#include <limits.h>
#include <sys/types.h>

typedef struct nb_whole_file {
    FILE *stream;
    char path[PATH_MAX];
    char draft[PATH_MAX]; /* empty for a device or a pipe, which is written in place */
    bool nameless;        /* the draft has no name yet, so a killed process leaves nothing */
} nb_whole_file;

nb_status nb_whole_file_open(nb_whole_file *file, const char *path, nb_error *error);
/* Closes the stream, and fails if any write to it failed. */
nb_status nb_whole_file_commit(nb_whole_file *file, nb_error *error);
void nb_whole_file_abandon(nb_whole_file *file);
/* True if committing one would replace the other. */
bool nb_whole_files_collide(const nb_whole_file *a, const nb_whole_file *b);

/* Like mkdir -p. */
nb_status nb_make_folders(const char *path, mode_t mode, nb_error *error);

#endif
