// Enumerates the moves that are possible somewhere in a set of discrete states with one zone.
#ifndef ZONESTEP_ENGINE_DIAGRAM_MOVES_H
#define ZONESTEP_ENGINE_DIAGRAM_MOVES_H

#include "engine/diagram/rules/transitions.h"

struct move_visitor {
    // Gives the set, which may grow between moves. Only the diagrams of the rules need to outlive this call.
    dd_t (*states)(void *context);

    // `states` includes all those of the set in which the move is possible, and `zone` is cut down to its guard.
    void (*visit)(void *context, const struct transition *transition, dd_t states, const struct zone *zone);
    void *context;
};

struct move_finder {
    struct seats *seats;
    struct transitions transitions;
    struct move_visitor visitor;

    // Used within one call.
    const struct frame *frame;
    index_vector locations;
    bundle_list chosen;
    uint64_t calls;
    uint64_t *last_call; // by rendezvous
};

void move_finder_init(struct move_finder *finder, struct seats *seats, struct move_visitor visitor);

// Visits the moves that a process starts. The frame is that of all the states.
void move_finder_run(struct move_finder *finder, uint32_t process, const struct frame *frame, const struct zone *zone);

#endif
