// The steps that a network can take from a zone in its loaded state.
#ifndef ZONESTEP_CERTIFY_STEPS_H
#define ZONESTEP_CERTIFY_STEPS_H

#include "certify/situation.h"

// The edges of a step, from the last to the first.
struct chosen_edge {
    const struct edge *edge;
    const struct chosen_edge *earlier;
    const struct evaluation_fault *fault; // of its guard or channel, or of an earlier one's; else NULL
};

struct enabled_step {
    const struct chosen_edge *edges;
    const struct dbms *from; // where its guards and the target's invariant hold, and no priority forbids it
    int32_t *target;
    struct clock_update *updates;
    uint32_t update_count;
    int64_t priority;
    const struct evaluation_fault *fault;
    struct enabled_step *next;
};

// Lists them in the situation's scratch memory, and raises an invalid evaluation that one of them would meet.
// `skipped` is NULL, or says by process whose internal edges and sends to leave out; priorities override it.
const struct enabled_step *steps_from(struct situation *situation, const struct dbm *zone, const bool *skipped);

bool step_involves(const struct enabled_step *step, uint32_t process);

// The points of a valid zone from which no step can be taken, now or after any delay.
const struct dbms *steps_deadlocked(struct situation *situation, const struct dbm *zone);

#endif
