// Where one thread's successors enter the store of a forward search, and are held against the goal.
#ifndef ZONESTEP_ENGINE_FORWARD_INTAKE_H
#define ZONESTEP_ENGINE_FORWARD_INTAKE_H

#include "engine/forward/outbox.h"
#include "step/predicate.h"
#include "store/local_zones.h"

struct intake {
    struct pool *pool;
    struct passed_list *passed;
    struct writer *writer;
    const struct formula *goal; // a state formula, or NULL
    bool keeps_hulls;           // see struct search
    bool defers_goal;           // to the expansion of a node, whose moves show cheaply that it has no deadlock
    uint32_t parent;            // the node being expanded, or 0; also 0 while a fault would be the goal's

    struct outbox *outbox;        // NULL unless the search is spread
    const struct origin *shipped; // of the zone that another rank has sent, whose node `parent` is; else NULL

    struct encoder encoder;
    struct evaluator evaluator;
    struct local_zones local_zones; // only in a store that has them
    struct zone *scratch, *spare;   // the second only in a spread search
    struct node_view view;

    // What came in, until the search takes it.
    index_vector records;
    struct arrivals arrivals;
    index_vector hits; // the nodes that meet the goal
};

// A discrete state that a move leads to.
struct destination {
    const state_word *state;
    struct lookup lookup;
    struct frame_parts parts;
    struct parcel *parcel; // if another rank owns it; else NULL
};

// For a destination without a record, which it may have got since it was looked up. One with a hash is this rank's.
static inline void intake_find_again(const struct intake *intake, struct destination *to) {
    to->parcel = to->lookup.hash ? NULL : outbox_parcel_for(intake->outbox, to->state);
    if (!to->parcel)
        to->lookup = discrete_find_again(&intake->passed->records, to->state, to->lookup);
}

static inline struct destination intake_find(const struct intake *intake, const state_word *state) {
    struct destination to = {state, .parcel = outbox_parcel_for(intake->outbox, state)};
    if (!to.parcel)
        to.lookup = discrete_find(&intake->passed->records, state);
    return to;
}

// Replaces the encoder's codes by those of a zone in the frame, and returns the first.
struct coded_zone intake_encode(struct intake *intake, const struct frame *frame, const struct zone *zone);

// Stores one code, or puts it into the destination's parcel. `zone` is what that was made from, or NULL; a search by
// hulls may change it. Returns the new node, or 0.
uint32_t intake_store(struct intake *intake, struct destination *to, struct coded_zone *code, struct zone *zone);

// Both, for all the codes of a zone.
void intake_store_all(struct intake *intake, struct destination *to, const struct frame *frame, struct zone *zone);

// Adds the node to the hits if it meets the goal. `zone` is as above.
void intake_test_goal(struct intake *intake, uint32_t node, struct zone *zone);

#endif
