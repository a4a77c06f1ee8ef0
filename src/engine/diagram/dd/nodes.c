#include "engine/diagram/dd/nodes.h"

#include <string.h>

enum {
    FIRST_CAPACITY = 1 << 10,
    MOST_NODES = 1 << (DD_HANDLE_BITS - 1),
    FIRST_COLLECTION = 1 << 17, // a collection empties the cache, which fewer nodes are not worth
    NODES_FOR_EACH_MEMO = 2,
    WORK_PER_POLL = 1 << 12,
};

// Stands in `next` between dd_mark() and dd_collect().
#define MARKED UINT32_MAX

static uint32_t *bucket_of(const struct dd_manager *manager, uint32_t level, dd_t low, dd_t high) {
    return &manager->buckets[dd_hash(level, low, high) & (manager->capacity - 1)];
}

static void link_node(struct dd_manager *manager, uint32_t number) {
    struct dd_node *node = &manager->nodes[number];
    uint32_t *bucket = bucket_of(manager, node->level, node->low, node->high);
    node->next = *bucket;
    *bucket = number;
}

void dd_manager_init(struct dd_manager *manager, struct pool *pool) {
    *manager = (struct dd_manager){.pool = pool,
                                   .nodes = pool_take(pool, FIRST_CAPACITY * sizeof(struct dd_node)),
                                   .buckets = NEW_ARRAY(pool, uint32_t, FIRST_CAPACITY),
                                   .memos = NEW_ARRAY(pool, struct dd_memo, FIRST_CAPACITY / NODES_FOR_EACH_MEMO),
                                   .capacity = FIRST_CAPACITY,
                                   .memo_count = FIRST_CAPACITY / NODES_FOR_EACH_MEMO,
                                   .end = 1,
                                   .collect_at = FIRST_COLLECTION};
    manager->nodes[0] = (struct dd_node){.level = DD_LEAF_LEVEL};
}

static void grow_memos(struct dd_manager *manager) {
    struct dd_memo *old = manager->memos;
    const uint32_t count = manager->memo_count;
    manager->memos = NEW_ARRAY(manager->pool, struct dd_memo, 2 * count);
    manager->memo_count = 2 * count;
    for (uint32_t i = 0; i < count; i++)
        if (old[i].key.first)
            *dd_memo_for(manager, old[i].key) = old[i];
    pool_release(manager->pool, old, count * sizeof *old);
}

// No node is free now.
static void grow(struct dd_manager *manager) {
    const size_t count = manager->capacity;
    if (count == MOST_NODES)
        pool_fail(manager->pool, FAULT_MEMORY, "the decision diagrams need more than the limit of %d nodes",
                  MOST_NODES);
    struct dd_node *nodes = pool_take_at_once(manager->pool, 2 * count * sizeof *nodes);
    memcpy(nodes, manager->nodes, count * sizeof *nodes);
    pool_release(manager->pool, manager->nodes, count * sizeof *nodes);
    manager->nodes = nodes;
    pool_release(manager->pool, manager->buckets, count * sizeof *manager->buckets);
    manager->buckets = NEW_ARRAY(manager->pool, uint32_t, 2 * count);
    manager->capacity *= 2;
    for (uint32_t number = 1; number < count; number++)
        link_node(manager, number);
    grow_memos(manager);
}

static uint32_t find_or_add(struct dd_manager *manager, uint32_t level, dd_t low, dd_t high) {
    for (uint32_t number = *bucket_of(manager, level, low, high); number; number = manager->nodes[number].next) {
        const struct dd_node *node = &manager->nodes[number];
        if (node->low == low && node->high == high && node->level == level)
            return number;
    }
    if (!manager->first_free && manager->end == manager->capacity)
        grow(manager);
    const uint32_t number = manager->first_free ? manager->first_free : manager->end++;
    if (manager->first_free)
        manager->first_free = manager->nodes[number].next;
    manager->nodes[number] = (struct dd_node){level, low, high, 0};
    manager->used++;
    link_node(manager, number);
    return number;
}

dd_t dd_make(struct dd_manager *manager, uint32_t level, dd_t low, dd_t high) {
    const dd_t complement = low & 1;
    return low == high ? low : find_or_add(manager, level, low ^ complement, high ^ complement) << 1 | complement;
}

void dd_mark(struct dd_manager *manager, dd_t root) {
    for (struct dd_node *node = NULL; !dd_is_constant(root); root = node->high) {
        node = &manager->nodes[root >> 1];
        if (node->next == MARKED)
            return;
        node->next = MARKED;
        dd_mark(manager, node->low);
    }
}

void dd_collect(struct dd_manager *manager) {
    memset(manager->buckets, 0, manager->capacity * sizeof *manager->buckets);
    memset(manager->memos, 0, manager->memo_count * sizeof *manager->memos);
    manager->first_free = manager->used = 0;
    for (uint32_t number = manager->end - 1; number > 0; number--) {
        if (manager->nodes[number].next == MARKED) {
            link_node(manager, number);
            manager->used++;
        } else {
            manager->nodes[number].next = manager->first_free;
            manager->first_free = number;
        }
    }
    manager->collect_at =
        (uint32_t)max64(max64(FIRST_COLLECTION, 2 * (int64_t)manager->used), manager->capacity / 4 * 3);
}

bool dd_try_within(struct dd_manager *manager, uint64_t work, void (*body)(void *), void *argument) {
    const uint64_t outer = manager->most_work;
    struct diagnostic fault;
    manager->most_work = outer && outer < manager->work + work ? outer : manager->work + work;
    const bool completed = pool_try(manager->pool, body, argument, &fault);
    const bool is_abandoned = manager->work > manager->most_work && manager->most_work != outer;
    manager->most_work = outer;
    if (!completed && !(is_abandoned && fault.kind == FAULT_UNDECIDED))
        pool_raise(manager->pool, &fault);
    return completed;
}

void dd_poll(struct dd_manager *manager) {
    manager->next_poll = manager->work + WORK_PER_POLL;
    pool_poll(manager->pool);
    if (manager->most_work && manager->work > manager->most_work)
        pool_fail(manager->pool, FAULT_UNDECIDED, "the decision diagrams grew too fast");
}
