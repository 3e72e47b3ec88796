/* Readers of files that state their own format. The caller frees the table, whatever the outcome.
 */
#ifndef FILE_FORMATS_H
#define FILE_FORMATS_H

#include "storage.h"
#include "table.h"

nb_status table_from_npy(const char *bytes, size_t length, table *t, nb_error *error);
nb_status table_from_matrix_market(const char *text, table *t, nb_error *error);

/* Turns Fortran's 2.0D+00 into 2.0e+00, throughout a text. */
void rewrite_d_exponents(char *text);

/* The array of this name in an .npz or .mat file; its only one if the name is empty. */
typedef nb_status archive_reader(const char *bytes, size_t length, const char *name, table *t,
                                 nb_error *error);
archive_reader table_from_archive;
bool is_archive(const char *bytes, size_t length);

#endif
