#include "base/slab.h"

#include <string.h>

enum { FIRST_ROOM = 16, LARGEST_CHUNK = 1 << 17, FIRST_CHUNK_SHARE = 32 };

void slab_init(struct slab *slab, size_t unit, uint32_t handle_bits) {
    *slab =
        (struct slab){.unit = unit,
                      .chunk_units = (uint32_t)max64(1, min64(1 << SLAB_CHUNK_BITS, (int64_t)(LARGEST_CHUNK / unit))),
                      .most_chunks = (1U << (handle_bits - SLAB_CHUNK_BITS)) - 1,
                      .chunk_count = 1};
}

// Touching small pages one by one is dear, so a supply soon cuts its chunks from huge ones.
static char *take_chunk(struct slab_supply *supply, size_t size) {
    size = slab_words(size) * SLAB_WORD;
    supply->taken += size;
    if (size > supply->spare_size) {
        if (supply->taken <= POOL_HUGE_BLOCK / 2 || size >= POOL_HUGE_BLOCK / 4)
            return pool_take_at_once(supply->pool, size);
        supply->spare = pool_take(supply->pool, POOL_HUGE_BLOCK);
        supply->spare_size = POOL_HUGE_BLOCK;
    }
    supply->spare += size;
    supply->spare_size -= size;
    return supply->spare - size;
}

// Other threads may be reading the table, so one that is outgrown stays. Nothing may raise while the latch is held.
static void enter_chunk(struct slab *slab, struct pool *pool, uint32_t number, char *chunk) {
    const uint32_t room = (uint32_t)max64(FIRST_ROOM, 2 * (int64_t)number);
    latch_take(&slab->latch);
    if (number >= slab->room) {
        latch_release(&slab->latch);
        char **larger = NEW_ARRAY(pool, char *, room);
        latch_take(&slab->latch);
        if (number >= slab->room) {
            if (slab->room)
                memcpy(larger, slab->chunks, slab->room * sizeof *larger);
            atomic_store_explicit(&slab->chunks, larger, memory_order_release);
            slab->room = room;
        }
    }
    slab->chunks[number] = chunk;
    latch_release(&slab->latch);
}

// The first chunk is small, as many slabs hold next to nothing.
void slab_refill(struct slab_cursor *cursor, size_t units) {
    struct slab *slab = cursor->slab;
    const uint32_t number = slab->chunk_count++;
    const uint32_t usual = number == 1 ? 1 + slab->chunk_units / FIRST_CHUNK_SHARE : slab->chunk_units;
    if (number >= slab->most_chunks)
        pool_fail(cursor->supply->pool, FAULT_MEMORY, "the state store is full");
    enter_chunk(slab, cursor->supply->pool, number,
                take_chunk(cursor->supply, (units > usual ? units : usual) * slab->unit));
    cursor->next = number << SLAB_CHUNK_BITS;
    cursor->end = cursor->next + usual;
}
