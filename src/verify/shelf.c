#include "verify/shelf.h"

#include <string.h>

struct block_of_entries {
    uint32_t dimension, next_spare;
    bound_t entries[];
};

void shelf_init(struct shelf *shelf, struct slab *slab, struct slab_cursor *cursor, uint32_t largest_dimension) {
    *shelf = (struct shelf){slab, cursor, NEW_ARRAY(cursor->pool, uint32_t, largest_dimension + 1)};
}

uint32_t shelf_put(struct shelf *shelf, const struct zone *zone) {
    const size_t dimension = zone->dimension;
    const uint32_t spare = shelf->spares[dimension];
    const size_t size = sizeof(struct block_of_entries) + dimension * dimension * sizeof(bound_t);
    const uint32_t handle = spare ? spare : slab_allocate(shelf->slab, shelf->cursor, size);
    struct block_of_entries *block = slab_at(shelf->slab, handle);
    shelf->spares[dimension] = spare ? block->next_spare : 0;
    block->dimension = zone->dimension;
    for (size_t i = 0; i < dimension; i++)
        memcpy(block->entries + i * dimension, zone->entries + i * zone->stride, dimension * sizeof(bound_t));
    return handle;
}

void shelf_take(struct shelf *shelf, uint32_t handle, struct zone *zone) {
    struct block_of_entries *block = slab_at(shelf->slab, handle);
    const size_t dimension = block->dimension;
    zone_set_all(zone, block->dimension);
    for (uint32_t i = 0; i < dimension; i++)
        memcpy(zone_row(zone, i), block->entries + i * dimension, dimension * sizeof(bound_t));
    block->next_spare = shelf->spares[dimension];
    shelf->spares[dimension] = handle;
}
