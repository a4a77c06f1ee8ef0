#include "base/interner.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

static uint32_t *find_bucket(const struct interner *interner, struct interned key) {
    const uint32_t mask = interner->bucket_count - 1;
    for (uint32_t at = key.hash & mask;; at = (at + 1) & mask) {
        uint32_t *bucket = &interner->buckets[at];
        if (!*bucket)
            return bucket;
        const struct interned *held = &interner->keys.items[*bucket - 1];
        if (held->hash == key.hash && held->length == key.length && memcmp(held->bytes, key.bytes, key.length) == 0)
            return bucket;
    }
}

static struct interned make_key(const void *bytes, size_t length) {
    return (struct interned){bytes, (uint32_t)length, (uint32_t)XXH3_64bits(bytes, length)};
}

static void grow(struct interner *interner) {
    const uint32_t count = interner->bucket_count ? 2 * interner->bucket_count : 8;
    uint32_t *buckets = NEW_ARRAY(interner->pool, uint32_t, count);
    pool_release(interner->pool, interner->buckets, interner->bucket_count * sizeof *buckets);
    interner->buckets = buckets;
    interner->bucket_count = count;
    for (uint32_t i = 0; i < interner->keys.count; i++)
        *find_bucket(interner, interner->keys.items[i]) = i + 1;
}

uint32_t interner_find(const struct interner *interner, const void *bytes, size_t length) {
    return interner->bucket_count ? *find_bucket(interner, make_key(bytes, length)) - 1 : NONE;
}

uint32_t interner_add(struct interner *interner, const void *bytes, size_t length) {
    if (interner->keys.count >= interner->bucket_count / 2)
        grow(interner);
    struct interned key = make_key(bytes, length);
    uint32_t *bucket = find_bucket(interner, key);
    if (!*bucket) {
        key.bytes = pool_copy(interner->pool, bytes, length);
        PUSH(interner->pool, &interner->keys, key);
        *bucket = interner->keys.count;
    }
    return *bucket - 1;
}
