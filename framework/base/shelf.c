#include "base/shelf.h"

#include "base/machine.h"

#include <math.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <sys/mman.h>

enum {
    MAX_ENTRIES = 4096,
    CAPACITY = 1 << 29
};

typedef struct slot {
    /* Set last, so that a worker that is killed halfway leaves no entry. */
    atomic_bool complete;
    nb_key key;
    nb_shelved entry;
} slot;

struct nb_shelf {
    atomic_size_t slots_used, bytes_used;
    size_t capacity;
    slot slots[MAX_ENTRIES];
    alignas(16) char bytes[];
};

nb_shelf *nb_shelf_open(void) {
    const size_t capacity = (size_t)fmin(CAPACITY, nb_address_space_left() / 16);
    nb_shelf *shelf = mmap(NULL, sizeof *shelf + capacity, PROT_READ | PROT_WRITE,
                           MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (shelf == MAP_FAILED) {
        return NULL;
    }
    shelf->capacity = capacity;
    return shelf;
}

void nb_shelf_close(nb_shelf *shelf) {
    if (shelf != NULL) {
        munmap(shelf, sizeof *shelf + shelf->capacity);
    }
}

void nb_shelf_put(nb_shelf *shelf, nb_key key, nb_shelved entry) {
    if (shelf == NULL || entry.size > shelf->capacity / 2) {
        return;
    }
    const size_t index = atomic_fetch_add(&shelf->slots_used, 1);
    const size_t offset = atomic_fetch_add(&shelf->bytes_used, (entry.size + 15) / 16 * 16);
    if (index < MAX_ENTRIES && offset + entry.size <= shelf->capacity) {
        entry.bytes = memcpy(shelf->bytes + offset, entry.bytes, entry.size);
        shelf->slots[index].key = key;
        shelf->slots[index].entry = entry;
        shelf->slots[index].complete = true;
    }
}

nb_shelved nb_shelf_find(const nb_shelf *shelf, nb_key key) {
    for (size_t i = 0; shelf != NULL && i < shelf->slots_used && i < MAX_ENTRIES; i++) {
        if (shelf->slots[i].complete && XXH128_isEqual(shelf->slots[i].key, key)) {
            return shelf->slots[i].entry;
        }
    }
    return (nb_shelved){0};
}
