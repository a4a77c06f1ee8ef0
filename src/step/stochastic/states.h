// Makes a race, and puts it in the initial state or in one that was saved. What follows then depends only on that
// state and on the stream of random numbers.
#ifndef ZONESTEP_STEP_STOCHASTIC_STATES_H
#define ZONESTEP_STEP_STOCHASTIC_STATES_H

#include "step/stochastic/race.h"

struct race_state {
    double now;
    uint64_t steps;
    int32_t *slots;            // the model's `state_slots`, one range after another
    struct clock_line *clocks; // as of now
};

// The race must stay where it is. `horizon` is how long its runs may last, in units of time, or 0 if that is not known.
struct race *race_create(struct pool *pool, const struct race_model *model, double horizon, bool may_use_native_code);

void race_start(struct race *race, struct stream stream);

// A state that starts as all zero gets its memory from `pool`.
void race_save(const struct race *race, struct pool *pool, struct race_state *state);
void race_resume(struct race *race, const struct race_state *state, struct stream stream);

#endif
