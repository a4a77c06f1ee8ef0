#include "store/local_zones.h"

#include <string.h>

struct local_zone {
    union {
        uint32_t size_class; // twice the dimension, plus 1 for a wide zone
        uint32_t next_spare;
    };
    narrow_t entries[]; // two for each bound of a wide zone
};

void local_zones_init(struct local_zones *local_zones, struct zone_keeper *keeper, uint32_t largest_dimension) {
    struct pool *pool = keeper->shared.cursor->supply->pool;
    *local_zones = (struct local_zones){keeper, .spares = NEW_ARRAY(pool, uint32_t, 2 * (largest_dimension + 1))};
}

static struct blob *blob_of(const struct local_zones *local_zones, uint32_t handle) {
    return blob_at(local_zones->keeper->shared.cursor->slab, handle);
}

static size_t size_of(const struct zone *zone) {
    return sizeof(struct local_zone) +
           (size_t)zone->dimension * zone->dimension * (zone->wide ? sizeof(bound_t) : sizeof(narrow_t));
}

static uint32_t size_class_of(const struct zone *zone) {
    return 2 * zone->dimension + (zone->wide != NULL);
}

static void write_entries(const struct zone *zone, struct local_zone *local) {
    const size_t dimension = zone->dimension;
    local->size_class = size_class_of(zone);
    if (zone->wide)
        memcpy(local->entries, zone->wide, size_of(zone) - sizeof *local);
    else
        for (size_t i = 0; i < dimension; i++)
            memcpy(local->entries + i * dimension, zone->entries + i * zone->stride, dimension * sizeof(narrow_t));
}

static const struct local_zone *write_aside(struct local_zones *local_zones, const struct zone *zone) {
    RESERVE(local_zones->keeper->shared.cursor->supply->pool, &local_zones->words, size_of(zone) / sizeof(narrow_t));
    write_entries(zone, (struct local_zone *)local_zones->words.items);
    return (const struct local_zone *)local_zones->words.items;
}

// Returns 0 if there is none.
static uint32_t take_spare(struct local_zones *local_zones, uint32_t size_class) {
    const uint32_t handle = local_zones->spares[size_class];
    if (handle)
        local_zones->spares[size_class] = ((const struct local_zone *)blob_of(local_zones, handle)->bytes)->next_spare;
    return handle;
}

uint32_t local_zones_put(struct local_zones *local_zones, const struct zone *zone) {
    const uint32_t handle = take_spare(local_zones, size_class_of(zone));
    if (!handle)
        return blob_create(local_zones->keeper->shared.cursor, write_aside(local_zones, zone), size_of(zone));
    write_entries(zone, (struct local_zone *)blob_of(local_zones, handle)->bytes);
    return handle;
}

uint32_t local_zones_put_bytes(struct local_zones *local_zones, const void *bytes, size_t size) {
    const uint32_t handle = take_spare(local_zones, ((const struct local_zone *)bytes)->size_class);
    if (!handle)
        return blob_create(local_zones->keeper->shared.cursor, bytes, size);
    memcpy(blob_of(local_zones, handle)->bytes, bytes, size);
    return handle;
}

uint32_t local_zones_share(struct local_zones *local_zones, const struct zone *zone) {
    return zone_keeper_share_bytes(local_zones->keeper, write_aside(local_zones, zone), size_of(zone));
}

void local_zones_read(const struct local_zones *local_zones, uint32_t handle, struct zone *zone) {
    const struct local_zone *local = (const struct local_zone *)blob_of(local_zones, handle)->bytes;
    const size_t dimension = local->size_class / 2;
    zone_set_all(zone, (uint32_t)dimension);
    if (local->size_class % 2)
        memcpy(zone_widen(zone), local->entries, dimension * dimension * sizeof(bound_t));
    else
        for (uint32_t i = 0; i < dimension; i++)
            memcpy(zone_narrow_row(zone, i), local->entries + i * dimension, dimension * sizeof(narrow_t));
}

void local_zones_release(struct local_zones *local_zones, uint32_t handle) {
    struct blob *blob = blob_of(local_zones, handle);
    struct local_zone *local = (struct local_zone *)blob->bytes;
    if (blob->shared)
        return;
    uint32_t *spares = &local_zones->spares[local->size_class];
    local->next_spare = *spares;
    *spares = handle;
}
