// The greatest fixpoints behind "always": the states from which some whole run stays in a set.
//
// Such a run either comes to rest, waiting for ever or deadlocked, or stays in one strongly connected component. There
// it must meet each demand in turn, again and again; a divergent run must also let some fixed time pass in each round.
#ifndef ZONESTEP_ENGINE_BACKWARD_ALWAYS_H
#define ZONESTEP_ENGINE_BACKWARD_ALWAYS_H

#include "engine/backward/until.h"
#include "step/predicate.h"

// Is met in the states of `states`, which may be NULL, or by a move of `process` if `by_move`.
struct demand {
    const struct federation *states;
    bool by_move;
    uint32_t process; // NONE for any
};

struct always {
    const struct federation *kept;
    enum runs runs;
    VECTOR(struct demand) demands;

    // The results.
    state_set_t resting;  // can come to rest by waiting
    state_set_t settling; // can reach `resting`
    state_set_t cycling;  // can stay in a component, among these states; may lack some that are settling
    state_set_t states;   // all
};

void always_solve(struct always *always, struct graph *graph, struct evaluator *evaluator);

// These change a set at the given vertices only. They are the parts of one round, from the last to the first:
// a goal becomes the states in it at which `duration` has passed on the progress clock, or those that meet a demand and
// are then in it.
struct area {
    const uint32_t *items;
    uint32_t count;
};

void round_require_time(const struct graph *graph, struct area area, int64_t duration, state_set_t goal);
void round_require_demand(struct until *until, struct area area, const struct demand *demand, state_set_t goal);

// Turns a goal into the states that can reach it.
void round_approach(struct until *until, struct area area, state_set_t goal);

#endif
