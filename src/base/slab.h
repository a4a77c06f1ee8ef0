// An arena addressed by 32-bit handles, half the size of pointers. Handles grow with each allocation, and 0 is none.
// Start from {.pool = pool}.
#ifndef ZONESTEP_BASE_SLAB_H
#define ZONESTEP_BASE_SLAB_H

#include "base/vector.h"

enum { SLAB_UNIT = 8, SLAB_CHUNK_BITS = 15 };

struct slab {
    struct pool *pool;
    VECTOR(char *) chunks;
    uint32_t next, end;
};

uint32_t slab_allocate(struct slab *slab, size_t size);

static inline void *slab_at(const struct slab *slab, uint32_t handle) {
    return slab->chunks.items[handle >> SLAB_CHUNK_BITS] + (size_t)(handle & ((1U << SLAB_CHUNK_BITS) - 1)) * SLAB_UNIT;
}

#endif
