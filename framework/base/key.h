/* 128-bit content hashes. */
#ifndef NB_BASE_KEY_H
#define NB_BASE_KEY_H

#include <string.h>
#include <xxhash.h>

typedef XXH128_hash_t nb_key;

static inline nb_key nb_key_of_text(const char *text) {
    return XXH3_128bits(text, strlen(text));
}

static inline nb_key nb_key_with(nb_key key, const void *bytes, size_t size) {
    const nb_key pair[2] = {key, XXH3_128bits(bytes, size)};
    return XXH3_128bits(pair, sizeof pair);
}

#endif
