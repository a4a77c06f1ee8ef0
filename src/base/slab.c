#include "base/slab.h"

enum { CHUNK_UNITS = 1 << SLAB_CHUNK_BITS, MOST_CHUNKS = (1 << (32 - SLAB_CHUNK_BITS)) - 1 };

uint32_t slab_allocate(struct slab *slab, size_t size) {
    const size_t units = (size + SLAB_UNIT - 1) / SLAB_UNIT;
    if (units > slab->end - slab->next) {
        if (slab->chunks.count == MOST_CHUNKS)
            pool_fail(slab->pool, FAULT_MEMORY, "the state store is full");
        const uint32_t reserved = slab->chunks.count == 0; // handle 0
        const size_t chunk_units = units + reserved > CHUNK_UNITS ? units + reserved : CHUNK_UNITS;
        PUSH(slab->pool, &slab->chunks, pool_take(slab->pool, chunk_units * SLAB_UNIT));
        slab->end = slab->chunks.count << SLAB_CHUNK_BITS;
        slab->next = slab->end - CHUNK_UNITS + reserved;
    }
    const uint32_t handle = slab->next;
    slab->next = units < slab->end - handle ? handle + (uint32_t)units : slab->end;
    return handle;
}
