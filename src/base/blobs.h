// Strings of bytes in a slab of SLAB_WORD units, and a set with which one thread keeps a single copy of equal ones.
#ifndef ZONESTEP_BASE_BLOBS_H
#define ZONESTEP_BASE_BLOBS_H

#include "base/slab.h"

struct blob {
    uint32_t size;
    bool shared; // it is in a set, and must not change
    _Alignas(SLAB_WORD) uint8_t bytes[];
};

struct blob_bucket {
    uint32_t hash, handle;
};

// Start from {.cursor = cursor}.
struct blob_set {
    struct slab_cursor *cursor;
    struct blob_bucket *buckets;
    uint32_t room, count;
    uint64_t size; // of all its blobs
};

// Makes a blob that is in no set.
uint32_t blob_create(struct slab_cursor *cursor, const void *bytes, size_t size);

// Returns 0 if the set has no such blob.
uint32_t blob_find(const struct blob_set *set, const void *bytes, size_t size);
uint32_t blob_share(struct blob_set *set, const void *bytes, size_t size);

// Whether the next new blob makes the set's table grow.
static inline bool blob_set_is_full(const struct blob_set *set) {
    return set->count >= set->room / 4 * 3;
}

static inline struct blob *blob_at(const struct slab *slab, uint32_t handle) {
    return slab_word_at(slab, handle);
}

#endif
