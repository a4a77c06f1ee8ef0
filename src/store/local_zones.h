// Holds the local zones of waiting nodes, in a store's slab. Each thread has one of these, from which it can take what
// any other has put.
#ifndef ZONESTEP_STORE_LOCAL_ZONES_H
#define ZONESTEP_STORE_LOCAL_ZONES_H

#include "base/slab.h"
#include "zone/zone.h"

struct local_zones {
    struct slab *slab;
    struct slab_cursor *cursor;
    uint32_t *spares; // by size class: a list of blocks that were taken
};

void local_zones_init(struct local_zones *local_zones, struct slab *slab, struct slab_cursor *cursor,
                      uint32_t largest_dimension);

// A handle can be taken once.
uint32_t local_zones_put(struct local_zones *local_zones, const struct zone *zone);
void local_zones_take(struct local_zones *local_zones, uint32_t handle, struct zone *zone);

#endif
