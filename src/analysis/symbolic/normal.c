#include "analysis/symbolic/normal.h"

#include <string.h>

enum { HEADER_WORDS = sizeof(struct normal) / sizeof(uint32_t) };

void normals_init(struct normals *normals, struct pool *pool, int64_t work) {
    *normals = (struct normals){.pool = pool, .made = {.pool = pool}, .work_left = work};
    normal_constant(normals, 0);
    normal_constant(normals, 1);
}

void normals_spend(struct normals *normals, int64_t work) {
    normals->work_left -= work;
    if (normals->work_left < 0)
        pool_fail(normals->pool, FAULT_UNSUPPORTED, "the model is too involved to analyse");
    pool_poll(normals->pool);
}

static size_t write_key(struct normals *normals, enum normal_kind kind, int32_t value, const uint32_t *items,
                        uint32_t count) {
    RESERVE(normals->pool, &normals->key, HEADER_WORDS + count);
    struct normal *key = (struct normal *)normals->key.items;
    *key = (struct normal){kind, value, count};
    if (count)
        memcpy(key->items, items, count * sizeof *items);
    if (kind >= NORMAL_AND)
        sort_indices(key->items, count);
    if (kind == NORMAL_AND || kind == NORMAL_OR) {
        key->count = 0;
        for (uint32_t i = 0; i < count; i++)
            if (i == 0 || key->items[i] != key->items[key->count - 1])
                key->items[key->count++] = key->items[i];
    }
    return sizeof *key + key->count * sizeof *items;
}

uint32_t normal_make(struct normals *normals, enum normal_kind kind, int32_t value, const uint32_t *items,
                     uint32_t count, struct range range) {
    normals_spend(normals, 1 + count / 8);
    const size_t size = write_key(normals, kind, value, items, count);
    const struct normal *key = (const struct normal *)normals->key.items;
    if ((kind == NORMAL_AND || kind == NORMAL_OR) && key->count == 1)
        return key->items[0];
    const uint32_t number = interner_add(&normals->made, key, size);
    if (number == normals->ranges.count)
        PUSH(normals->pool, &normals->ranges, range);
    return number;
}

uint32_t normal_find(struct normals *normals, enum normal_kind kind, int32_t value, const uint32_t *items,
                     uint32_t count) {
    const size_t size = write_key(normals, kind, value, items, count);
    return interner_find(&normals->made, normals->key.items, size);
}

uint32_t normal_atom(struct normals *normals, enum normal_kind kind, uint32_t index) {
    return normal_make(normals, kind, (int32_t)index, NULL, 0, range_everything());
}

uint32_t normal_constant(struct normals *normals, int32_t value) {
    return normal_make(normals, NORMAL_CONSTANT, value, NULL, 0, (struct range){value, value});
}

uint32_t normal_set(struct normals *normals, const index_vector *items) {
    return normal_make(normals, NORMAL_SET, TAG_PLAIN, items->items, items->count, range_everything());
}
