/* Numbers in binary files, whichever machine wrote them. */
#ifndef FILE_STORAGE_H
#define FILE_STORAGE_H

#include <nasbench/plugin.h>

typedef struct storage {
    bool big_endian;
    char kind; /* NumPy's f, i or u; or x for the 80 bits of x86, padded to 16 bytes */
    size_t size;
} storage;

nb_real storage_read(storage s, const void *bytes);
/* For the kinds i and u, modulo 2^64. */
uint64_t storage_read_whole(storage s, const void *bytes);
/* NumPy calls both binary128 and the long double of x86 'f16'. This sets the kind from the numbers
 * themselves, and fails if they make sense either way. */
nb_status storage_tell_long_doubles(storage *s, const char *bytes, size_t count, nb_error *error);

#endif
