// The nodes of reduced, ordered binary decision diagrams with complement edges, and the cache of operations on them.
// Equal functions have equal handles. A variable is its level: 0 is tested first.
//
// A manager shares nothing with another. Its memory comes from a pool, whose budget any operation may raise. Nodes are
// freed only by dd_collect(), so handles need no reference counts.
#ifndef ZONESTEP_ENGINE_DIAGRAM_DD_NODES_H
#define ZONESTEP_ENGINE_DIAGRAM_DD_NODES_H

#include "base/vector.h"

// Twice the number of a node, plus one for its complement.
typedef uint32_t dd_t;

typedef VECTOR(dd_t) dd_vector;

enum { DD_FALSE, DD_TRUE };
enum { DD_LEAF_LEVEL = 1 << 30 }; // of those two

struct dd_node {
    uint32_t level;
    dd_t low, high; // the first is never a complement
    uint32_t next;  // in its bucket, or among the free nodes; 0 at the end
};

// The top bits of the first word, which no handle has, tell the operation.
struct dd_key {
    uint32_t first, second, third;
};

enum { DD_HANDLE_BITS = 29 };

struct dd_memo {
    struct dd_key key;
    dd_t result;
};

struct dd_manager {
    struct pool *pool;
    struct dd_node *nodes;
    uint32_t *buckets;
    struct dd_memo *memos;
    uint32_t capacity, memo_count; // powers of two; there is a bucket for each node
    uint32_t end, first_free;      // no node from `end` on was ever used
    uint32_t used, collect_at;

    uint64_t work;      // steps of operations, and what the user adds: the same on every machine
    uint64_t most_work; // if not 0, FAULT_UNDECIDED is raised soon after this much
    uint64_t next_poll;
};

void dd_manager_init(struct dd_manager *manager, struct pool *pool);

// "If the variable then `high` else `low`", for operands that test only later variables.
dd_t dd_make(struct dd_manager *manager, uint32_t level, dd_t low, dd_t high);

// To free nodes, mark every diagram that is still needed and then collect, with no operation in between.
void dd_mark(struct dd_manager *manager, dd_t root);
void dd_collect(struct dd_manager *manager);

static inline bool dd_should_collect(const struct dd_manager *manager) {
    return manager->used >= manager->collect_at;
}

// Runs `body`, but abandons it and returns false after about so much work. A fault is passed on.
bool dd_try_within(struct dd_manager *manager, uint64_t work, void (*body)(void *), void *argument);

void dd_poll(struct dd_manager *manager);

static inline void dd_spend(struct dd_manager *manager, uint64_t work) {
    manager->work += work;
    if (manager->work >= manager->next_poll)
        dd_poll(manager);
}

static inline dd_t dd_not(dd_t f) {
    return f ^ 1;
}

static inline dd_t dd_flip(dd_t f, bool flips) {
    return f ^ (dd_t)flips;
}

static inline bool dd_is_constant(dd_t f) {
    return f <= DD_TRUE;
}

static inline uint32_t dd_level(const struct dd_manager *manager, dd_t f) {
    return manager->nodes[f >> 1].level;
}

// What `f` is when the variable at `level`, before which it tests none, is false and true.
struct dd_pair {
    dd_t low, high;
};

static inline struct dd_pair dd_split(const struct dd_manager *manager, dd_t f, uint32_t level) {
    const struct dd_node *node = &manager->nodes[f >> 1];
    return node->level == level ? (struct dd_pair){node->low ^ (f & 1), node->high ^ (f & 1)} : (struct dd_pair){f, f};
}

static inline dd_t dd_variable(struct dd_manager *manager, uint32_t level) {
    return dd_make(manager, level, DD_FALSE, DD_TRUE);
}

static inline uint32_t dd_hash(uint32_t a, uint32_t b, uint32_t c) {
    return (uint32_t)((a * 0x9E3779B97F4A7C15U + b * 0xC2B2AE3D27D4EB4FU + c * 0xD6E8FEB86659FD93U) >> 32);
}

static inline struct dd_memo *dd_memo_for(const struct dd_manager *manager, struct dd_key key) {
    return &manager->memos[dd_hash(key.first, key.second, key.third) & (manager->memo_count - 1)];
}

#endif
