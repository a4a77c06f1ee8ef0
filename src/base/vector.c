#include "base/vector.h"

#include <string.h>

void *vector_grow(struct pool *pool, void *items, uint32_t *capacity, size_t needed, size_t item_size) {
    if (needed > INT32_MAX)
        pool_fail(pool, FAULT_MEMORY, "a table needs more than %d entries", INT32_MAX);
    const size_t doubled = *capacity ? 2 * (size_t)*capacity : 2;
    const size_t grown = needed > doubled ? needed : doubled;
    void *moved = pool_take(pool, grown * item_size);
    if (*capacity)
        memcpy(moved, items, *capacity * item_size);
    pool_release(pool, items, *capacity * item_size);
    *capacity = (uint32_t)grown;
    return moved;
}
