// Holds the local zones of waiting nodes, in a store's slab. Each thread has a shelf, from which it can take what any
// other has put.
#ifndef ZONESTEP_STORE_LOCAL_ZONES_H
#define ZONESTEP_STORE_LOCAL_ZONES_H

#include "base/slab.h"
#include "zone/zone.h"

struct shelf {
    struct slab *slab;
    struct slab_cursor *cursor;
    uint32_t *spares; // by size class: a list of blocks that were taken
};

void shelf_init(struct shelf *shelf, struct slab *slab, struct slab_cursor *cursor, uint32_t largest_dimension);

// A handle can be taken once.
uint32_t shelf_put(struct shelf *shelf, const struct zone *zone);
void shelf_take(struct shelf *shelf, uint32_t handle, struct zone *zone);

#endif
