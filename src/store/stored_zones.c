#include "store/stored_zones.h"

enum {
    FREE_ROOM = 1 << 15, // a larger table must have saved several times its size
    SAVINGS_FOR_EACH_BYTE = 4,

    // Extra blobs may take about as much memory as the nodes do.
    FREE_EXTRA_BYTES = 1 << 20,
    EXTRA_BYTES_FOR_EACH_ZONE = 16,
};

static bool sharing_pays(const struct zone_keeper *keeper) {
    const struct blob_set *shared = &keeper->shared;
    return !blob_set_is_full(shared) || shared->room < FREE_ROOM ||
           keeper->used_bytes >
               keeper->own_bytes + shared->size + SAVINGS_FOR_EACH_BYTE * shared->room * sizeof *shared->buckets;
}

static size_t stored_size(const struct coded_zone *zone) {
    return sizeof(struct stored_zone) + code_size(zone->shape);
}

static const struct stored_zone *write_stored(struct zone_keeper *keeper, const struct coded_zone *zone) {
    RESERVE(keeper->shared.cursor->supply->pool, &keeper->bytes, stored_size(zone));
    struct stored_zone *stored = (struct stored_zone *)keeper->bytes.items;
    stored->shape = zone->shape->parts.shape;
    memcpy(stored->code, zone->code, code_size(zone->shape));
    return stored;
}

void zone_keeper_store(struct zone_keeper *keeper, struct coded_zone *zone) {
    if (zone->handle)
        return;
    const bool shares = sharing_pays(keeper);
    zone->handle = shares ? blob_share(&keeper->shared, write_stored(keeper, zone), stored_size(zone))
                          : blob_create(keeper->shared.cursor, write_stored(keeper, zone), stored_size(zone));
    keeper->own_bytes += shares ? 0 : stored_size(zone);
}

uint32_t zone_keeper_share_bytes(struct zone_keeper *keeper, const void *bytes, size_t size) {
    if (!sharing_pays(keeper) || keeper->extra_bytes > FREE_EXTRA_BYTES + EXTRA_BYTES_FOR_EACH_ZONE * keeper->uses)
        return blob_find(&keeper->shared, bytes, size);
    const uint32_t known = keeper->shared.count;
    const uint32_t handle = blob_share(&keeper->shared, bytes, size);
    keeper->extra_bytes += keeper->shared.count == known ? 0 : size;
    return handle;
}

uint32_t zone_keeper_share(struct zone_keeper *keeper, const struct coded_zone *zone) {
    return zone_keeper_share_bytes(keeper, write_stored(keeper, zone), stored_size(zone));
}
