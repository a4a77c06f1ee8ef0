// An arena of equal units, addressed by 32-bit handles, half the size of pointers; 0 is none. Several threads can fill
// one slab, each through a cursor of its own, and the handles from one cursor grow with each allocation.
#ifndef ZONESTEP_BASE_SLAB_H
#define ZONESTEP_BASE_SLAB_H

#include "base/latch.h"
#include "base/vector.h"

enum {
    SLAB_WORD = 8,        // the unit of a slab whose items differ in size; it aligns them for any field
    SLAB_CHUNK_BITS = 13, // of a handle; a chunk of large units leaves some handles unused
    SLAB_CHUNK_MASK = (1 << SLAB_CHUNK_BITS) - 1,
};

struct slab {
    _Atomic(char **) chunks;
    size_t unit; // in bytes
    uint32_t chunk_units, most_chunks;
    atomic_uint chunk_count;
    uint32_t room; // in `chunks`
    latch_t latch; // for writing there
};

// The memory that one thread puts into any slabs. Start from {.pool = pool}.
struct slab_supply {
    struct pool *pool;
    char *spare;
    size_t spare_size, taken;
};

// Start from {.slab = slab, .supply = supply}.
struct slab_cursor {
    struct slab *slab;
    struct slab_supply *supply;
    uint32_t next, end;
};

// No handle will have more than `handle_bits` bits.
void slab_init(struct slab *slab, size_t unit, uint32_t handle_bits);

// Moves a cursor to a new chunk, which has at least so many units.
void slab_refill(struct slab_cursor *cursor, size_t units);

static inline uint32_t slab_allocate(struct slab_cursor *cursor, size_t units) {
    if (units > cursor->end - cursor->next)
        slab_refill(cursor, units);
    const uint32_t handle = cursor->next;
    cursor->next = units < cursor->end - handle ? handle + (uint32_t)units : cursor->end;
    return handle;
}

// All handles so far are below it.
static inline size_t slab_handle_limit(const struct slab *slab) {
    return (size_t)slab->chunk_count << SLAB_CHUNK_BITS;
}

static inline size_t slab_words(size_t size) {
    return (size + SLAB_WORD - 1) / SLAB_WORD;
}

static inline char *slab_chunk(const struct slab *slab, uint32_t handle) {
    return atomic_load_explicit(&slab->chunks, memory_order_acquire)[handle >> SLAB_CHUNK_BITS];
}

static inline void *slab_at(const struct slab *slab, uint32_t handle) {
    return slab_chunk(slab, handle) + (handle & SLAB_CHUNK_MASK) * slab->unit;
}

// The same, for a slab of SLAB_WORD units.
static inline void *slab_word_at(const struct slab *slab, uint32_t handle) {
    return slab_chunk(slab, handle) + (size_t)(handle & SLAB_CHUNK_MASK) * SLAB_WORD;
}

#endif
