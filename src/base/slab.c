#include "base/slab.h"

enum { CHUNK_UNITS = 1 << SLAB_CHUNK_BITS, MOST_CHUNKS = (1 << (32 - SLAB_CHUNK_BITS)) - 1 };

void slab_init(struct slab *slab, struct pool *pool) {
    slab->chunks = pool_take(pool, MOST_CHUNKS * sizeof *slab->chunks);
    atomic_init(&slab->chunk_count, 1);
}

// Once the unused part of a huge block would be small beside what a cursor has used, it cuts its chunks from those.
static char *take_chunk(struct slab_cursor *cursor, size_t size) {
    cursor->taken += size;
    if (size > cursor->spare_size) {
        if (cursor->taken <= 6 * (size_t)POOL_HUGE_BLOCK || size >= POOL_HUGE_BLOCK)
            return pool_take(cursor->pool, size);
        cursor->spare = pool_take(cursor->pool, POOL_HUGE_BLOCK);
        cursor->spare_size = POOL_HUGE_BLOCK;
    }
    cursor->spare += size;
    cursor->spare_size -= size;
    return cursor->spare - size;
}

uint32_t slab_allocate(struct slab *slab, struct slab_cursor *cursor, size_t size) {
    const size_t units = (size + SLAB_UNIT - 1) / SLAB_UNIT;
    if (units > cursor->end - cursor->next) {
        const uint32_t chunk = slab->chunk_count++;
        if (chunk >= MOST_CHUNKS)
            pool_fail(cursor->pool, FAULT_MEMORY, "the state store reached its limit of 32 GiB");
        slab->chunks[chunk] = take_chunk(cursor, (units > CHUNK_UNITS ? units : CHUNK_UNITS) * SLAB_UNIT);
        cursor->next = chunk << SLAB_CHUNK_BITS;
        cursor->end = cursor->next + CHUNK_UNITS;
    }
    const uint32_t handle = cursor->next;
    cursor->next = units < cursor->end - handle ? handle + (uint32_t)units : cursor->end;
    return handle;
}
