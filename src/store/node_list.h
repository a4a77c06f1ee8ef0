// The nodes of a discrete state that has several, each with its zone. A longer list also has the sketches of the zones
// side by side, so that most are ruled out without being touched, and a very long one has boxes.
#ifndef ZONESTEP_STORE_NODE_LIST_H
#define ZONESTEP_STORE_NODE_LIST_H

#include "store/stored_zones.h"

struct listed_node {
    uint32_t node, zone;
};

// The sketches follow the items, and their index follows those.
struct node_list {
    uint32_t order; // the logarithm of the capacity
    union {
        uint32_t count, next_spare;
    };
    struct listed_node items[];
};

// Start from {.cursor = cursor}, in the slab of the zones.
struct list_maker {
    struct slab_cursor *cursor;
    uint32_t spares[32]; // by order
};

// Returns the list's handle, which changes when it grows. A `list` of 0 is an empty one.
uint32_t node_list_append(struct list_maker *maker, uint32_t list, const struct frame *shape, struct listed_node item);

// Lets a later list use its memory.
void node_list_release(struct list_maker *maker, uint32_t list);

// Whether one of its latest items has this very stored zone. That saves most comparisons where zones are shared.
static inline bool node_list_soon_has(const struct node_list *list, uint32_t zone) {
    enum { LATEST = 16 };
    bool found = false;
    for (uint32_t i = list->count > LATEST ? list->count - LATEST : 0; i < list->count; i++)
        found |= list->items[i].zone == zone;
    return found;
}

// Goes from the last item to the first, and skips those that are known to be unrelated to a zone.
struct list_scan {
    const struct slab *slab;
    struct node_list *list; // may be NULL
    const struct coded_zone *zone;
    uint64_t sketch, open; // the second has a bit for each item from `sifted` on that is yet to come
    uint32_t sifted;
    uint32_t index; // of the current one
};

enum { SKETCHED_ORDER = 3 };

// Against the pivot of a list of that order or more.
uint64_t node_list_sketch(const struct slab *slab, struct node_list *list, const struct frame *shape,
                          const uint8_t *code);

static inline struct list_scan list_scan_begin(const struct slab *slab, struct node_list *list,
                                               const struct coded_zone *zone) {
    struct list_scan scan = {slab, list, zone, .index = 0};
    if (list && list->order < SKETCHED_ORDER) {
        scan.open = (1U << list->count) - 1;
    } else if (list) {
        scan.sketch = node_list_sketch(slab, list, zone->shape, zone->code);
        scan.sifted = list->count;
    }
    return scan;
}

// Part of list_scan_back(): finds some `open` ones. False if there are none.
bool list_scan_sift(struct list_scan *scan);

static inline bool list_scan_back(struct list_scan *scan) {
    if (!scan->open && !(scan->sifted && list_scan_sift(scan)))
        return false;
    const uint32_t bit = 63 - (uint32_t)__builtin_clzll(scan->open);
    scan->open ^= (uint64_t)1 << bit;
    scan->index = scan->sifted + bit;
    return true;
}

// Removes the current item.
void list_scan_remove(const struct list_scan *scan);

#endif
