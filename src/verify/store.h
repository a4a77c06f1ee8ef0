// The state store: discrete states, each with a list of zones in coded form. It is both the passed and the waiting set;
// a search only keeps handles to the nodes that it has yet to expand.
//
// The hash of a discrete state assigns it, with all its zones, to one shard. Threads may change different shards at
// once, or all read at once.
#ifndef ZONESTEP_VERIFY_STORE_H
#define ZONESTEP_VERIFY_STORE_H

#include "base/slab.h"
#include "verify/codes.h"

struct record {
    const struct frame *frame;
    uint32_t zones; // the only node, or if `listed` a list of them; 0 for none
    uint32_t count : 31, listed : 1;
    state_word state[];
};

enum node_status {
    NODE_WAITING,
    NODE_COVERED, // a larger zone came before this one was expanded
    NODE_OPEN,    // on the stack of a depth-first search
    NODE_DONE,
};

struct node {
    uint32_t record, parent;
    enum node_status status;
    uint8_t code[];
};

enum store_policy {
    STORE_COVERING, // any zone covers the zones that it simulates
    STORE_CYCLES,   // for cycle searches: only a zone that is NODE_DONE covers others
    STORE_EQUAL,    // a zone covers only its equal
};

struct store_bucket {
    uint32_t hash, record;
};

struct shard {
    struct slab_cursor cursor;
    struct store_bucket *buckets;
    uint32_t bucket_count, record_count;
    uint64_t node_count;      // those not covered
    uint32_t spare_lists[32]; // by the logarithm of their capacity
};

struct store {
    enum store_policy policy;
    uint32_t state_words, shard_count;
    struct shard **shards;
    uint32_t spared_below; // nodes with smaller handles are expanded even if they get covered
    struct slab slab;
};

// A lookup that is to come: its hash, and a guess at its record, or 0.
struct probe {
    uint32_t hash, record;
};

// A discrete state, and its record or 0.
struct lookup {
    const state_word *state;
    uint32_t hash, record;
};

// What became of a zone.
struct insertion {
    uint32_t node;      // 0 if it is covered; under STORE_CYCLES, may be an equal node that is not yet done
    uint32_t overtaken; // or 0: an expanded node that it covers, whose descendants are not worth expanding
};

// Starts with one shard.
void store_init(struct store *store, struct pool *pool, const struct network *network, enum store_policy policy);

// Turns the one shard into `count`. Each must then be filled by store_fill_shard(), from the one that is returned.
struct shard *store_split(struct store *store, uint32_t count);
void store_fill_shard(struct store *store, uint32_t index, struct pool *pool, const struct shard *whole);

struct lookup store_find(const struct store *store, const state_word *state);
struct lookup store_find_probed(const struct store *store, const state_word *state, struct probe probe);
uint32_t store_hash(const struct store *store, const state_word *state);

// The three stages of loading what lookups will need. Each reads what the one before has asked for.
void store_prefetch_buckets(const struct store *store, const struct probe *probes, uint32_t count);
void store_prefetch_records(const struct store *store, struct probe *probes, uint32_t count);
void store_prefetch_zones(const struct store *store, const struct probe *probes, uint32_t count);

uint32_t store_add_record(struct store *store, struct lookup lookup, const struct frame *frame);

// Has ORDER_BELOW if some node of the record covers the code, and else ORDER_ABOVE if the code covers some node.
enum order store_survey(const struct store *store, uint32_t record, const uint8_t *code);

// The code is known to be unrelated to the nodes whose handles are below `first_unseen`.
struct insertion store_insert(struct store *store, struct lookup lookup, const uint8_t *code, uint32_t parent,
                              uint32_t first_unseen);

// Makes a node NODE_DONE in a store of one shard for cycle searches.
void store_finish(struct store *store, uint32_t node);

uint64_t store_record_count(const struct store *store);
uint64_t store_node_count(const struct store *store);

// Whether the store is past being small, and has many zones for each discrete state.
bool store_is_crowded(const struct store *store);

static inline uint32_t store_shard_of(const struct store *store, uint32_t hash) {
    return (uint32_t)((uint64_t)hash * store->shard_count >> 32);
}

static inline struct record *store_record(const struct store *store, uint32_t record) {
    return slab_at(&store->slab, record);
}

static inline struct node *store_node(const struct store *store, uint32_t node) {
    return slab_at(&store->slab, node);
}

static inline const struct record *store_record_of(const struct store *store, uint32_t node) {
    return store_record(store, store_node(store, node)->record);
}

static inline void store_decode(const struct store *store, uint32_t node, struct zone *zone) {
    code_decode(store_record_of(store, node)->frame, store_node(store, node)->code, zone);
}

// The same, without the points that extrapolation added beyond the invariant. False if none is left.
static inline bool store_decode_valid(const struct store *store, uint32_t node, struct zone *zone) {
    store_decode(store, node, zone);
    return frame_apply_invariant(store_record_of(store, node)->frame, zone);
}

#endif
