// Finds a code that one thread has stored before, so that the nodes with equal zones can point to one copy. It stops
// looking where that does not save memory.
#ifndef ZONESTEP_STORE_SHARED_CODES_H
#define ZONESTEP_STORE_SHARED_CODES_H

#include "base/slab.h"

struct known_code {
    uint32_t hash, size;
    uint32_t handle; // 0 for a free place
};

// Start from zero.
struct shared_codes {
    struct known_code *table;
    uint32_t room, count;
    uint64_t offered, saved; // codes, and bytes
};

// The place of an equal code, or a free one with the rest filled in, to which the caller gives a handle. NULL if the
// code is not worth sharing.
struct known_code *shared_codes_find(struct shared_codes *codes, struct pool *pool, const struct slab *slab,
                                     const uint8_t *code, uint32_t size);

#endif
