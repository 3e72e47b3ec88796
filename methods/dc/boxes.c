#include "boxes.h"

#include <math.h>
#include <stdlib.h>

/* In widths of a box. With x = 1 + 2 clearance, the convergence is x + sqrt(x^2 - 1). */
static const double clearance = 0.7;

/* Returns the array, moved if need be. Whether it has the room, b->failed tells. */
static void *with_room(boxes *b, void *items, int count, int *capacity, size_t size) {
    if (count < *capacity) {
        return items;
    }
    void *moved = realloc(items, (2 * (size_t)count + 64) * size);
    b->failed = b->failed || moved == NULL;
    *capacity = moved != NULL ? 2 * count + 64 : *capacity;
    return moved != NULL ? moved : items;
}

/* Cut near the middle, not at the median, so that a wide gap soon has a box of its own. */
static void add_box(boxes *b, const double *poles, const double *z, span own, int depth) {
    b->depth = depth > b->depth ? depth : b->depth;
    b->items = with_room(b, b->items, b->count, &b->capacities[0], sizeof *b->items);
    if (b->failed) {
        return;
    }
    const int index = b->count++;
    const int end = own.first + own.count;
    box made = {.poles = own, .low = poles[own.first], .width = poles[end] - poles[own.first]};
    if (own.count <= b->leaf_size) {
        for (int j = own.first; j < end; j++) {
            made.weight += z[j] * z[j];
        }
    } else {
        int cut = own.first + 1;
        for (int last = end - 1; cut < last;) {
            const int middle = (cut + last) / 2;
            const bool is_low = poles[middle] - made.low < made.width / 2;
            cut = is_low ? middle + 1 : cut;
            last = is_low ? last : middle;
        }
        add_box(b, poles, z, (span){own.first, cut - own.first}, depth + 1);
        made.right = b->count;
        add_box(b, poles, z, (span){cut, end - cut}, depth + 1);
        made.weight = b->failed ? 0 : b->items[index + 1].weight + b->items[made.right].weight;
    }
    b->items[index] = made;
}

static void add_link(boxes *b, span *list, link l) {
    b->links = with_room(b, b->links, b->link_count, &b->capacities[1], sizeof *b->links);
    if (!b->failed) {
        b->links[b->link_count++] = l;
        list->count++;
    }
}

static void put_off(boxes *b, int source) {
    b->waiting = with_room(b, b->waiting, b->waiting_count, &b->capacities[2], sizeof *b->waiting);
    if (!b->failed) {
        b->waiting[b->waiting_count++] = source;
    }
}

/* Links the source, or its parts, to the nodes of the target or to its roots; or puts it off. */
static void consider(boxes *b, box *target, int index, bool at_roots) {
    const box *source = &b->items[index];
    const double distance = fmax((source->low - target->low) - target->width,
                                 (target->low - source->low) - source->width);
    const bool reaches = at_roots || distance >= clearance * target->width;
    const bool by_nodes = distance >= clearance * source->width &&
                          (!at_roots || 2 * source->poles.count > b->leaf_size);
    if (reaches && (by_nodes || source->right == 0)) {
        add_link(b, at_roots ? &target->near : &target->far, (link){index, by_nodes});
        if (by_nodes || !at_roots) {
            b->strength = fmax(b->strength, sqrt(source->weight * target->weight) / distance);
        }
    } else if (source->right != 0 && (reaches || source->width > target->width)) {
        consider(b, target, index + 1, at_roots);
        consider(b, target, source->right, at_roots);
    } else {
        put_off(b, index);
    }
}

static void link_box(boxes *b, int index, span waiting) {
    box *target = &b->items[index];
    const int start = b->waiting_count;
    target->far.first = b->link_count;
    for (int i = 0; i < waiting.count; i++) {
        consider(b, target, b->waiting[waiting.first + i], false);
    }
    const span left = {start, b->waiting_count - start};
    target->near.first = b->link_count;
    if (target->right != 0) {
        link_box(b, index + 1, left);
        link_box(b, target->right, left);
    }
    for (int i = 0; target->right == 0 && i < left.count; i++) {
        consider(b, target, b->waiting[start + i], true);
    }
    b->waiting_count = start;
}

nb_status boxes_lay_out(boxes *b, const double *poles, const double *z, int count, int leaf_size,
                        nb_error *error) {
    b->leaf_size = leaf_size;
    b->count = b->depth = b->link_count = b->waiting_count = 0;
    b->strength = 0;
    add_box(b, poles, z, (span){0, count}, 0);
    put_off(b, 0);
    if (!b->failed) {
        link_box(b, 0, (span){0, 1});
    }
    return b->failed ? NB_OUT_OF_MEMORY(error) : NB_OK;
}

void boxes_free(boxes *b) {
    free(b->items);
    free(b->links);
    free(b->waiting);
    *b = (boxes){0};
}
