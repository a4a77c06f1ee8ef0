#include "base/blobs.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { FIRST_ROOM = 32 };

uint32_t blob_create(struct slab_cursor *cursor, const void *bytes, size_t size) {
    const uint32_t handle = slab_allocate(cursor, slab_words(sizeof(struct blob) + size));
    struct blob *blob = blob_at(cursor->slab, handle);
    *blob = (struct blob){(uint32_t)size, false};
    memcpy(blob->bytes, bytes, size);
    return handle;
}

// The bucket of an equal blob, or a free one.
static struct blob_bucket *find_bucket(const struct blob_set *set, const void *bytes, size_t size, uint32_t hash) {
    for (uint32_t at = hash;; at++) {
        struct blob_bucket *bucket = &set->buckets[at & (set->room - 1)];
        if (!bucket->handle)
            return bucket;
        const struct blob *blob = bucket->hash == hash ? blob_at(set->cursor->slab, bucket->handle) : NULL;
        if (blob && blob->size == size && memcmp(blob->bytes, bytes, size) == 0)
            return bucket;
    }
}

static uint32_t hash_of(const void *bytes, size_t size) {
    return (uint32_t)XXH3_64bits(bytes, size);
}

uint32_t blob_find(const struct blob_set *set, const void *bytes, size_t size) {
    return set->room ? find_bucket(set, bytes, size, hash_of(bytes, size))->handle : 0;
}

static void grow(struct blob_set *set) {
    struct pool *pool = set->cursor->supply->pool;
    if (set->room > INT32_MAX / 2)
        pool_fail(pool, FAULT_MEMORY, "the state store is full");
    const uint32_t room = set->room ? 2 * set->room : FIRST_ROOM;
    struct blob_bucket *buckets = NEW_ARRAY(pool, struct blob_bucket, room);
    for (uint32_t i = 0; i < set->room; i++) {
        uint32_t at = set->buckets[i].hash;
        while (set->buckets[i].handle && buckets[at & (room - 1)].handle)
            at++;
        if (set->buckets[i].handle)
            buckets[at & (room - 1)] = set->buckets[i];
    }
    pool_release(pool, set->buckets, set->room * sizeof *buckets);
    set->buckets = buckets;
    set->room = room;
}

uint32_t blob_share(struct blob_set *set, const void *bytes, size_t size) {
    if (blob_set_is_full(set))
        grow(set);
    const uint32_t hash = hash_of(bytes, size);
    struct blob_bucket *bucket = find_bucket(set, bytes, size, hash);
    if (bucket->handle)
        return bucket->handle;
    *bucket = (struct blob_bucket){hash, blob_create(set->cursor, bytes, size)};
    blob_at(set->cursor->slab, bucket->handle)->shared = true;
    set->count++;
    set->size += size;
    return bucket->handle;
}
