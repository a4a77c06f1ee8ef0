// In a search that is spread over several ranks, one thread's successors that belong to other ranks.
//
// The parcel for a rank has a row of words for each: the discrete state, and then the columns below. Rows with the same
// stored zone share one copy of its code, so that a zone mostly travels as four bytes.
#ifndef ZONESTEP_ENGINE_FORWARD_OUTBOX_H
#define ZONESTEP_ENGINE_FORWARD_OUTBOX_H

#include "engine/forward/partition.h"
#include "engine/forward/waiting_list.h"

enum column {
    COLUMN_PARENT, // a node of the sender
    COLUMN_ZONE,   // a place among the parcel's `zones`
    USUAL_COLUMNS,
    COLUMN_LENGTH = USUAL_COLUMNS, // of the step, for the waiting list
    COLUMN_LOCAL_ZONE,             // a place likewise, or NONE
    ALL_COLUMNS,
};

// What a place among the zones holds.
struct shipped_zone {
    atomic_uint handle; // for the receiver: 0 if it may share the zone, then the result of that; NONE for not shared
    uint8_t code[];     // of a local zone, its size in a word and then its blob
};

struct known_zone {
    uint32_t handle, place;
};

struct parcel {
    index_vector rows, zones;
    struct known_zone *known; // a cache
};

struct outbox {
    struct pool *pool;
    struct partition partition;
    const struct waiting_list *waiting;
    uint32_t state_words, row_words;
    struct parcel *parcels; // by rank
};

struct outbox *outbox_create(struct pool *pool, const struct partition *partition, const struct waiting_list *waiting);

// NULL if this rank owns the state. The outbox may be NULL.
static inline struct parcel *outbox_parcel_for(const struct outbox *outbox, const state_word *state) {
    if (!outbox)
        return NULL;
    const uint32_t owner = partition_owner(&outbox->partition, state);
    return owner == outbox->partition.rank ? NULL : &outbox->parcels[owner];
}

// Only a levelled search, or one in local time, needs them.
static inline bool outbox_has_all_columns(const struct outbox *outbox) {
    return outbox->row_words == outbox->state_words + ALL_COLUMNS;
}

// Of a step from a node of this rank, or from 0.
struct origin outbox_origin(const struct outbox *outbox, uint32_t parent, const state_word *state);

void outbox_add(struct outbox *outbox, struct parcel *parcel, uint32_t parent, const state_word *state,
                const struct coded_zone *zone);

// Adds the blob of a local zone to the latest row.
void outbox_add_local_zone(struct outbox *outbox, struct parcel *parcel, const struct blob *zone);

static inline size_t parcel_size(const struct parcel *parcel) {
    return ((size_t)parcel->rows.count + parcel->zones.count) * sizeof(uint32_t);
}

void parcel_clear(struct parcel *parcel);

#endif
