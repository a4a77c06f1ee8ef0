// Numbers distinct byte strings 0, 1, 2, ... in order of arrival. Start from {.pool = pool}.
#ifndef ZONESTEP_BASE_INTERNER_H
#define ZONESTEP_BASE_INTERNER_H

#include "base/vector.h"

struct interned {
    const void *bytes; // a copy that never moves
    uint32_t length, hash;
};

struct interner {
    struct pool *pool;
    VECTOR(struct interned) keys;
    uint32_t *buckets; // a key's number plus one, or 0
    uint32_t bucket_count;
};

// Returns the key's number, or NONE.
uint32_t interner_find(const struct interner *interner, const void *bytes, size_t length);

// Returns the key's number. For a new key that is the earlier `keys.count`.
uint32_t interner_add(struct interner *interner, const void *bytes, size_t length);

// The same, with an address as the key.
static inline uint32_t interner_find_address(const struct interner *interner, const void *address) {
    return interner_find(interner, &address, sizeof address);
}

static inline uint32_t interner_add_address(struct interner *interner, const void *address) {
    return interner_add(interner, &address, sizeof address);
}

#endif
