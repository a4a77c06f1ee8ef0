// What a move does to the discrete state, as a relation. A move is one bundle from each seat of a synchronisation.
#ifndef ZONESTEP_ENGINE_DIAGRAM_RULES_TRANSITIONS_H
#define ZONESTEP_ENGINE_DIAGRAM_RULES_TRANSITIONS_H

#include "engine/diagram/rules/seats.h"

// The part of a move that updates the clocks in one way.
struct effect {
    struct dd_relation relation;
    const struct clock_update *updates;
    uint32_t update_count;
};

struct transition {
    VECTOR(struct effect) effects;
    dd_t fails;     // the states in which it is an invalid evaluation, or meets an obstacle
    bool may_widen; // it writes a field with unused bits
};

typedef VECTOR(const struct bundle *) bundle_list;

// An update such as a sort has no small relation, though few states may come to it. While the whole relation is too
// dear, one is made for each set of states, and the two ways get about equal work.
struct known_transition {
    const struct transition *whole; // may be NULL
    uint64_t whole_work, focused_work;
};

struct transitions {
    struct rules *rules;
    struct interner keys;
    VECTOR(struct known_transition) all; // by key
};

void transitions_init(struct transitions *transitions, struct rules *rules);

// The bundles are in the order of their updates. The result may hold only for `states`, and only until the next run
// or collection.
const struct transition *transitions_find(struct transitions *transitions, const bundle_list *bundles, dd_t states);

#endif
