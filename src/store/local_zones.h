// Keeps the local-time zones of waiting nodes, as blobs. One that is not shared is reused once it is taken out.
#ifndef ZONESTEP_STORE_LOCAL_ZONES_H
#define ZONESTEP_STORE_LOCAL_ZONES_H

#include "store/stored_zones.h"

struct local_zones {
    struct zone_keeper *keeper;
    uint32_t *spares; // by size class: a list of free blobs
    VECTOR(narrow_t) words;
};

void local_zones_init(struct local_zones *local_zones, struct zone_keeper *keeper, uint32_t largest_dimension);

uint32_t local_zones_put(struct local_zones *local_zones, const struct zone *zone);

// The same for the bytes of such a blob, from another store.
uint32_t local_zones_put_bytes(struct local_zones *local_zones, const void *bytes, size_t size);

// Like zone_keeper_share().
uint32_t local_zones_share(struct local_zones *local_zones, const struct zone *zone);

// For these two, any thread may have put the zone in.
void local_zones_read(const struct local_zones *local_zones, uint32_t handle, struct zone *zone);
void local_zones_release(struct local_zones *local_zones, uint32_t handle);

#endif
