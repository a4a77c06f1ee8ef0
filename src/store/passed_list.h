// The state store: discrete states, each with a list of zones in coded form. It is both the passed and the waiting set;
// a search only keeps handles to the nodes that it has yet to expand.
#ifndef ZONESTEP_STORE_PASSED_LIST_H
#define ZONESTEP_STORE_PASSED_LIST_H

#include "store/discrete_states.h"

enum node_status {
    NODE_WAITING,
    NODE_COVERED, // a larger zone came before this one was expanded
    NODE_OPEN,    // on the stack of a depth-first search
    NODE_DONE,
};

enum { NODE_HANDLE_BITS = 30 };

struct node {
    uint32_t record, zone;
    atomic_uint link;      // the parent, and above its bits the status
    uint32_t local_zone[]; // only in a store that has them: one, among the local zones, or 0
};

// In a search that is spread over several ranks, each node ends with this.
struct origin {
    uint16_t rank;   // that has the parent
    uint16_t length; // of the step from there, as the waiting list measures it
};

enum passed_policy {
    POLICY_COVERING, // any zone covers the zones that it simulates
    POLICY_CYCLES,   // for cycle searches: only a zone that is NODE_DONE covers others
    POLICY_EQUAL,    // a zone covers only its equal
};

struct passed_list {
    enum passed_policy policy;
    bool has_local_zones, has_origins;
    struct discrete_states records;
    struct slab nodes, blobs; // the second has the zones, the lists of nodes, and the parts of the frames
    VECTOR(struct writer *) writers;
    uint32_t spared_below; // nodes with smaller handles are expanded even if they get covered
};

// What became of a zone.
struct insertion {
    uint32_t node;      // 0 if it is covered; under POLICY_CYCLES, may be an equal node that is not yet done
    uint32_t overtaken; // or 0: an expanded node that it covers, whose descendants are not worth expanding
};

void passed_init(struct passed_list *passed, struct pool *pool, const struct network *network,
                 enum passed_policy policy, bool has_local_zones);

// Gives each node an origin. For use before the first writer.
void passed_keep_origins(struct passed_list *passed);

// Both pools are the calling thread's for now. The writer allocates from the second. The frames of what it stores must
// be kept in its `blobs`.
struct writer *passed_add_writer(struct passed_list *passed, struct pool *owner, struct pool *pool);

// For a state that was not found, and the zone that must be inserted next. False if another thread has added it since.
bool passed_add_record(struct passed_list *passed, struct writer *writer, const state_word *state, uint32_t layout,
                       struct coded_zone *zone, struct lookup *lookup);

// The writer must hold the record's latch. The zone gets a handle if it gets a node.
struct insertion passed_insert(struct passed_list *passed, struct writer *writer, uint32_t record,
                               struct coded_zone *zone, uint32_t parent);

// Gives a node that is the only one of its record another zone, likewise.
void passed_replace(struct passed_list *passed, struct writer *writer, struct node *node, struct coded_zone *zone);

// Lets a later insertion reuse a node that was covered before it was expanded. Nothing may refer to it any more.
void passed_discard(struct passed_list *passed, struct writer *writer, uint32_t node);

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
    return slab_at(&passed->nodes, node);
}

static inline struct origin *passed_origin(const struct passed_list *passed, uint32_t node) {
    return (struct origin *)&passed_node(passed, node)->local_zone[passed->has_local_zones];
}

static inline const uint8_t *passed_code(const struct passed_list *passed, uint32_t zone) {
    return stored_zone_at(&passed->blobs, zone)->code;
}

static inline const struct record *passed_record_of(const struct passed_list *passed, uint32_t node) {
    return passed_record(passed, passed_node(passed, node)->record);
}

static inline uint32_t record_zone(const struct record *record) {
    return atomic_load_explicit(&record->zone, memory_order_acquire);
}

static inline uint32_t record_nodes(const struct record *record) {
    return atomic_load_explicit(&record->nodes, memory_order_acquire);
}

// Starts loading what an insertion into the record will need. A lone node is seldom needed, as the record has its zone.
static inline void passed_prefetch(const struct passed_list *passed, const struct record *record) {
    __builtin_prefetch(blob_at(&passed->blobs, record->layout));
    __builtin_prefetch(blob_at(&passed->blobs, record_zone(record)));
    if (atomic_load_explicit(&record->listed, memory_order_acquire))
        __builtin_prefetch(slab_word_at(&passed->blobs, record_nodes(record)));
}

static inline struct frame_parts passed_frame_parts(const struct passed_list *passed, const struct record *record) {
    return (struct frame_parts){stored_zone_at(&passed->blobs, record_zone(record))->shape, record->layout};
}

// Fills in `frame`, and returns it.
static inline const struct frame *passed_frame(const struct passed_list *passed, const struct record *record,
                                               struct frame *frame) {
    frame_assemble(&passed->blobs, passed_frame_parts(passed, record), frame);
    return frame;
}

static inline uint32_t node_parent(const struct node *node) {
    return atomic_load_explicit(&node->link, memory_order_relaxed) & ((1U << NODE_HANDLE_BITS) - 1);
}

// If threads race for a node, it is at worst expanded in vain.
static inline enum node_status node_status(const struct node *node) {
    return (enum node_status)(atomic_load_explicit(&node->link, memory_order_acquire) >> NODE_HANDLE_BITS);
}

static inline void node_link(struct node *node, uint32_t parent, enum node_status status) {
    atomic_store_explicit(&node->link, parent | (uint32_t)status << NODE_HANDLE_BITS, memory_order_release);
}

static inline void node_set_status(struct node *node, enum node_status status) {
    node_link(node, node_parent(node), status);
}

// A node's state, and its frame.
struct node_view {
    const state_word *state;
    struct frame frame;
};

// Fills in `view`, and gives the node's zone.
static inline void passed_decode(const struct passed_list *passed, uint32_t node, struct node_view *view,
                                 struct zone *zone) {
    const struct record *record = passed_record_of(passed, node);
    view->state = record->state;
    code_decode(passed_frame(passed, record, &view->frame), passed_code(passed, passed_node(passed, node)->zone), zone);
}

// The same, without the points that extrapolation added beyond the invariant. False if none is left.
static inline bool passed_decode_valid(const struct passed_list *passed, uint32_t node, struct node_view *view,
                                       struct zone *zone) {
    passed_decode(passed, node, view, zone);
    return frame_apply_invariant(&view->frame, zone);
}

#endif
