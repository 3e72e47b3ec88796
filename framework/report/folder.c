#include "report/folder.h"

#include "base/must.h"

#include <stdlib.h>

nb_status nb_folder_open(nb_folder *folder, const char *path, nb_error *error) {
    *folder = (nb_folder){.path = path};
    folder->status = nb_make_folders(path, 0777, &folder->error);
    if (nb_folder_begin(folder, "index", ".html") != NULL) {
        nb_whole_file_abandon(&folder->file);
    }
    return nb_folder_status(folder, error);
}

nb_status nb_folder_status(const nb_folder *folder, nb_error *error) {
    if (folder->status != NB_OK) {
        *error = folder->error;
    }
    return folder->status;
}

FILE *nb_folder_begin(nb_folder *folder, const char *name, const char *ending) {
    if (folder->status == NB_OK) {
        char *path = nb_must_format("%s/%s%s", folder->path, name, ending);
        folder->status = nb_whole_file_open(&folder->file, path, &folder->error);
        free(path);
    }
    return folder->status == NB_OK ? folder->file.stream : NULL;
}

void nb_folder_commit(nb_folder *folder) {
    folder->status = nb_whole_file_commit(&folder->file, &folder->error);
}
