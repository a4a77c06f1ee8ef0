// The least fixpoint behind "until": the states from which some run reaches a goal while staying in an allowed set.
#ifndef ZONESTEP_ENGINE_BACKWARD_UNTIL_H
#define ZONESTEP_ENGINE_BACKWARD_UNTIL_H

#include "engine/backward/sets.h"

struct queued {
    uint64_t sweep; // the vertex's rank, and then the number of the sweep through its component
    uint32_t place, vertex;
};

struct until {
    struct graph *graph;
    const struct federation *allowed; // includes every goal
    const uint32_t *component;        // if not NULL, only arcs within one component count

    state_set_t reached;

    state_set_t pending; // reached, but not yet followed backwards
    state_set_t avoided; // the complement of `allowed`, where `avoided_known`
    bool *avoided_known;
    VECTOR(struct queued) queue; // a heap of the vertices with pending zones
    struct queued current;       // the one being followed
};

void until_init(struct until *until, struct graph *graph, const struct federation *allowed);

// Frees all but `reached`, and returns that.
state_set_t until_finish(struct until *until);

void until_add_goal(struct until *until, uint32_t vertex, const struct federation *goal);
void until_run(struct until *until);

// Empties `pending` into `zones`, and its vertices into `vertices`: with until_follow(), goes back one step at a time.
void until_take_pending(struct until *until, index_vector *vertices, state_set_t zones);
void until_follow(struct until *until, uint32_t vertex, const struct federation *zones);

const struct federation *until_avoided(struct until *until, uint32_t vertex);

// The points of an arc's source, allowed ones only, from which it leads into `zones`.
struct federation until_predecessors(struct until *until, const struct arc *arc, const struct federation *zones);

// All in one call.
state_set_t set_until(struct graph *graph, const struct federation *allowed, const struct federation *goal);

#endif
