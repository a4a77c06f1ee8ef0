// The state store: discrete states, each with a list of zones in extrapolated form. It is both the passed and the
// waiting set; a search only keeps handles to the nodes that it has yet to expand.
//
// Where the network compares two clocks, a zone is first split into cells within which each such comparison has one
// answer, and only zones of the same cell cover each other. That keeps extrapolation sound.
#ifndef ZONESTEP_VERIFY_STORE_H
#define ZONESTEP_VERIFY_STORE_H

#include "base/slab.h"
#include "step/frame.h"

struct record {
    uint32_t frame, first_node;
    state_word state[];
};

enum node_status {
    NODE_WAITING,
    NODE_COVERED, // a larger zone came before this one was expanded
    NODE_OPEN,    // on the stack of a depth-first search
    NODE_DONE,
};

struct node {
    uint32_t next, record, parent;
    enum node_status status;
    uint8_t signature[]; // followed by a uint16_t cell for each diagonal of the frame
};

enum store_policy {
    STORE_COVERING, // any zone covers the zones that it simulates
    STORE_EXACT,    // for cycle searches: only a zone that is NODE_DONE covers others
};

struct store_bucket {
    uint32_t hash, record;
};

struct store {
    struct pool *pool;
    const struct frames *frames;
    enum store_policy policy;
    uint32_t state_words;
    struct slab slab;
    struct store_bucket *buckets;
    uint32_t bucket_count;
    index_vector records;  // in order of discovery
    uint64_t node_count;   // those not covered
    uint32_t spared_below; // nodes with smaller handles are expanded even if they get covered
    index_vector added;
    VECTOR(uint8_t) signature;
    VECTOR(uint16_t) cells;
};

void store_init(struct store *store, struct pool *pool, const struct network *network, const struct frames *frames,
                enum store_policy policy);

// Returns 0 if the state is not there.
uint32_t store_find(const struct store *store, const state_word *state);
uint32_t store_add_record(struct store *store, const state_word *state, const struct frame *frame);

// Sets `added` to the nodes that now stand for the zone: new ones and, with STORE_EXACT, equal ones not yet done.
void store_add_zone(struct store *store, uint32_t record, const struct zone *zone, uint32_t parent);

// Makes a node NODE_DONE under STORE_EXACT.
void store_finish(struct store *store, uint32_t node);

void store_decode(const struct store *store, uint32_t node, struct zone *zone);

static inline struct record *store_record(const struct store *store, uint32_t record) {
    return slab_at(&store->slab, record);
}

static inline struct node *store_node(const struct store *store, uint32_t node) {
    return slab_at(&store->slab, node);
}

static inline const struct frame *store_frame(const struct store *store, uint32_t record) {
    return store->frames->all.items[store_record(store, record)->frame];
}

static inline const state_word *store_state(const struct store *store, uint32_t node) {
    return store_record(store, store_node(store, node)->record)->state;
}

#endif
