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

struct transitions {
    struct rules *rules;
    struct interner keys;
    VECTOR(const struct transition *) all; // by key
};

void transitions_init(struct transitions *transitions, struct rules *rules);

// The bundles are in the order of their updates.
const struct transition *transitions_find(struct transitions *transitions, const bundle_list *bundles);

#endif
