// An arena addressed by 32-bit handles, half the size of pointers; 0 is none. Several threads can fill one slab, each
// through a cursor of its own, and the handles from one cursor grow with each allocation.
#ifndef ZONESTEP_BASE_SLAB_H
#define ZONESTEP_BASE_SLAB_H

#include "base/vector.h"

enum { SLAB_UNIT = 8, SLAB_CHUNK_BITS = 15 };

struct slab {
    char **chunks;
    atomic_uint chunk_count;
};

// Start from {.pool = pool}.
struct slab_cursor {
    struct pool *pool;
    uint32_t next, end;
    char *spare; // for further chunks
    size_t spare_size, taken;
};

void slab_init(struct slab *slab, struct pool *pool);
uint32_t slab_allocate(struct slab *slab, struct slab_cursor *cursor, size_t size);

static inline void *slab_at(const struct slab *slab, uint32_t handle) {
    return slab->chunks[handle >> SLAB_CHUNK_BITS] + (size_t)(handle & ((1U << SLAB_CHUNK_BITS) - 1)) * SLAB_UNIT;
}

#endif
