#include "base/vector.h"

#include <stdlib.h>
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

static int compare_indices(const void *a, const void *b) {
    const uint32_t left = *(const uint32_t *)a;
    const uint32_t right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

void sort_indices(uint32_t *items, uint32_t count) {
    enum { MOST_INSERTED = 24 }; // for which qsort() takes several times as long
    if (count > MOST_INSERTED) {
        qsort(items, count, sizeof *items, compare_indices);
        return;
    }
    for (uint32_t next = 1; next < count; next++) {
        const uint32_t item = items[next];
        uint32_t at = next;
        for (; at > 0 && items[at - 1] > item; at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}
