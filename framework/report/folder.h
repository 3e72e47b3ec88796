/* An output folder. After the first failure it writes nothing more, and keeps that error. */
#ifndef NB_REPORT_FOLDER_H
#define NB_REPORT_FOLDER_H

#include "base/whole_file.h"

typedef struct nb_folder {
    const char *path;
    nb_status status;
    nb_error error;
    nb_whole_file file;
} nb_folder;

/* Makes the folder, and checks that it can be written to. */
nb_status nb_folder_open(nb_folder *folder, const char *path, nb_error *error);
/* The first failure so far. */
nb_status nb_folder_status(const nb_folder *folder, nb_error *error);
/* The stream of a new file, or null. One file is open at a time. */
FILE *nb_folder_begin(nb_folder *folder, const char *name, const char *ending);
void nb_folder_commit(nb_folder *folder);

/* NB_WRITE(folder, "results", ".csv", stream) { write to stream } */
#define NB_WRITE(folder, name, ending, stream)                                                     \
    for (FILE * (stream) = nb_folder_begin(folder, name, ending); (stream) != NULL;                \
         nb_folder_commit(folder), (stream) = NULL)

#endif
