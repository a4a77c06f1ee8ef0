// Proves that the values of a clock repeat for ever, from the zones of one search.
//
// Above all its constants, a clock that takes part in no copy and no difference has no effect on a run. Let R(t) be the
// reachable states in which it has the value t, without that clock. If R(t + p) simulates R(t) for one such t, it does
// so for all later ones: with each value from t on, the clock also takes the value that is larger by p.
#ifndef ZONESTEP_ENGINE_FORWARD_RECURRENCE_H
#define ZONESTEP_ENGINE_FORWARD_RECURRENCE_H

#include "engine/task.h"

struct recurrence;

// Tries t = `start` and every p up to `start`, so the search must have twice that as both ceilings of the clock.
// `start` must be above the constants that the clock is compared with. Returns NULL if the argument does not apply.
struct recurrence *recurrence_create(const struct task *task, const struct ceilings *ceilings, uint32_t clock,
                                     int64_t start);

void recurrence_note(struct recurrence *recurrence, const state_word *state, const struct frame *frame,
                     const struct zone *zone);

enum repetition {
    REPETITION_UNKNOWN,
    REPETITION_GROWING, // each value recurs, and others may come
    REPETITION_EXACT,   // and so does each gap
};

// Once all the zones were noted.
enum repetition recurrence_judge(struct recurrence *recurrence);

#endif
