// A stored zone is a blob with a code and the shape that it is a code for. Most searches meet the same few zones in
// very many discrete states, so each thread keeps one copy of equal ones, for as long as that saves memory.
#ifndef ZONESTEP_STORE_STORED_ZONES_H
#define ZONESTEP_STORE_STORED_ZONES_H

#include "store/zone_encoding.h"

struct stored_zone {
    uint32_t shape;
    uint8_t code[];
};

// A zone on its way into a store.
struct coded_zone {
    const struct frame *shape;
    const uint8_t *code;
    uint32_t handle; // 0 until it is stored
};

// Start from {.shared = {.cursor = cursor}}.
struct zone_keeper {
    struct blob_set shared;
    uint64_t uses, used_bytes; // by nodes, as if nothing were shared
    uint64_t own_bytes;        // of the blobs that are not shared
    uint64_t extra_bytes;      // of the shared ones that no node may need
    VECTOR(uint8_t) bytes;
};

// Gives the zone a handle, unless it has one.
void zone_keeper_store(struct zone_keeper *keeper, struct coded_zone *zone);

// The same for a zone that gets a node.
static inline void zone_keeper_use(struct zone_keeper *keeper, struct coded_zone *zone) {
    if (!zone->handle)
        zone_keeper_store(keeper, zone);
    keeper->uses++;
    keeper->used_bytes += code_size(zone->shape);
}

// These give a shared blob that perhaps no node will need, or 0 if there are too many such.
uint32_t zone_keeper_share(struct zone_keeper *keeper, const struct coded_zone *zone);
uint32_t zone_keeper_share_bytes(struct zone_keeper *keeper, const void *bytes, size_t size);

static inline struct stored_zone *stored_zone_at(const struct slab *slab, uint32_t handle) {
    return (struct stored_zone *)blob_at(slab, handle)->bytes;
}

static inline struct coded_zone coded_zone_at(const struct slab *slab, uint32_t handle) {
    const struct stored_zone *stored = stored_zone_at(slab, handle);
    return (struct coded_zone){frame_shape(slab, stored->shape), stored->code, handle};
}

#endif
