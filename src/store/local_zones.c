#include "store/local_zones.h"

#include <string.h>

struct block_of_entries {
    uint32_t size_class, next_spare; // the class is twice the dimension, plus 1 for a wide zone
    narrow_t entries[];              // two for each bound of a wide zone
};

void local_zones_init(struct local_zones *local_zones, struct slab *slab, struct slab_cursor *cursor,
                      uint32_t largest_dimension) {
    *local_zones = (struct local_zones){slab, cursor, NEW_ARRAY(cursor->pool, uint32_t, 2 * (largest_dimension + 1))};
}

uint32_t local_zones_put(struct local_zones *local_zones, const struct zone *zone) {
    const size_t dimension = zone->dimension;
    const uint32_t size_class = 2 * zone->dimension + (zone->wide != NULL);
    const uint32_t spare = local_zones->spares[size_class];
    const size_t bytes = dimension * dimension * (zone->wide ? sizeof(bound_t) : sizeof(narrow_t));
    const uint32_t handle =
        spare ? spare : slab_allocate(local_zones->slab, local_zones->cursor, sizeof(struct block_of_entries) + bytes);
    struct block_of_entries *block = slab_at(local_zones->slab, handle);
    local_zones->spares[size_class] = spare ? block->next_spare : 0;
    block->size_class = size_class;
    if (zone->wide)
        memcpy(block->entries, zone->wide, bytes);
    else
        for (size_t i = 0; i < dimension; i++)
            memcpy(block->entries + i * dimension, zone->entries + i * zone->stride, dimension * sizeof(narrow_t));
    return handle;
}

void local_zones_take(struct local_zones *local_zones, uint32_t handle, struct zone *zone) {
    struct block_of_entries *block = slab_at(local_zones->slab, handle);
    const size_t dimension = block->size_class / 2;
    zone_set_all(zone, (uint32_t)dimension);
    if (block->size_class % 2)
        memcpy(zone_widen(zone), block->entries, dimension * dimension * sizeof(bound_t));
    else
        for (uint32_t i = 0; i < dimension; i++)
            memcpy(zone_narrow_row(zone, i), block->entries + i * dimension, dimension * sizeof(narrow_t));
    block->next_spare = local_zones->spares[block->size_class];
    local_zones->spares[block->size_class] = handle;
}
