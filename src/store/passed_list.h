// The state store: discrete states, each with a list of zones in coded form. It is both the passed and the waiting set;
// a search only keeps handles to the nodes that it has yet to expand.
#ifndef ZONESTEP_STORE_PASSED_LIST_H
#define ZONESTEP_STORE_PASSED_LIST_H

#include "store/discrete_states.h"
#include "store/zone_encoding.h"

enum node_status {
    NODE_WAITING,
    NODE_COVERED, // a larger zone came before this one was expanded
    NODE_OPEN,    // on the stack of a depth-first search
    NODE_DONE,
};

struct node {
    uint32_t record, parent;
    atomic_uchar status;
    bool owns_code;        // else other nodes may share it
    uint32_t code;         // in the slab
    uint32_t local_zone[]; // only in a store that has them: one, among the local zones, or 0
};

enum passed_policy {
    POLICY_COVERING, // any zone covers the zones that it simulates
    POLICY_CYCLES,   // for cycle searches: only a zone that is NODE_DONE covers others
    POLICY_EQUAL,    // a zone covers only its equal
};

struct passed_list {
    enum passed_policy policy;
    bool has_local_zones; // may be set before the first insertion
    struct discrete_states records;
    VECTOR(struct writer *) writers;
    uint32_t spared_below; // nodes with smaller handles are expanded even if they get covered
};

// What became of a zone.
struct insertion {
    uint32_t node;      // 0 if it is covered; under POLICY_CYCLES, may be an equal node that is not yet done
    uint32_t overtaken; // or 0: an expanded node that it covers, whose descendants are not worth expanding
};

void passed_init(struct passed_list *passed, struct pool *pool, const struct network *network,
                 enum passed_policy policy);

// Both pools are the calling thread's for now. The writer allocates from the second.
struct writer *passed_add_writer(struct passed_list *passed, struct pool *owner, struct pool *pool);

// Starts loading what insertions into these records will need.
void passed_prefetch(const struct passed_list *passed, const struct lookup *lookups, uint32_t count);

// The writer must hold the record's latch.
struct insertion passed_insert(struct passed_list *passed, struct writer *writer, uint32_t record, const uint8_t *code,
                               uint32_t parent);

// Gives a node that is the only one of its record another zone, likewise.
void passed_replace(struct passed_list *passed, struct writer *writer, struct node *node, const uint8_t *code);

// Makes a node NODE_DONE in a store for cycle searches.
void passed_finish(struct passed_list *passed, struct writer *writer, uint32_t node);

// One of a record's nodes, or 0.
uint32_t passed_some_node(const struct passed_list *passed, uint32_t record);

// Those that are not covered.
uint64_t passed_node_count(const struct passed_list *passed);

// Whether the store is past being small, and has many zones for each discrete state.
bool passed_is_crowded(const struct passed_list *passed);

static inline struct record *passed_record(const struct passed_list *passed, uint32_t record) {
    return slab_at(&passed->records.slab, record);
}

static inline struct node *passed_node(const struct passed_list *passed, uint32_t node) {
    return slab_at(&passed->records.slab, node);
}

static inline uint8_t *passed_code(const struct passed_list *passed, const struct node *node) {
    return slab_at(&passed->records.slab, node->code);
}

static inline const struct record *passed_record_of(const struct passed_list *passed, uint32_t node) {
    return passed_record(passed, passed_node(passed, node)->record);
}

static inline uint32_t record_zones(const struct record *record) {
    return atomic_load_explicit(&record->zones, memory_order_acquire);
}

// If threads race for a node, it is at worst expanded in vain.
static inline enum node_status node_status(const struct node *node) {
    return (enum node_status)atomic_load_explicit(&node->status, memory_order_relaxed);
}

static inline void node_set_status(struct node *node, enum node_status status) {
    atomic_store_explicit(&node->status, (uint8_t)status, memory_order_relaxed);
}

static inline void passed_decode(const struct passed_list *passed, uint32_t node, struct zone *zone) {
    code_decode(passed_record_of(passed, node)->frame, passed_code(passed, passed_node(passed, node)), zone);
}

// The same, without the points that extrapolation added beyond the invariant. False if none is left.
static inline bool passed_decode_valid(const struct passed_list *passed, uint32_t node, struct zone *zone) {
    passed_decode(passed, node, zone);
    return frame_apply_invariant(passed_record_of(passed, node)->frame, zone);
}

#endif
