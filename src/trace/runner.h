// The concrete semantics: one state with exact clock values, and no zones. A call that returns false changes nothing.
#ifndef ZONESTEP_TRACE_RUNNER_H
#define ZONESTEP_TRACE_RUNNER_H

#include "step/stepper.h"
#include "trace/valuation.h"

struct runner {
    struct pool *pool;
    struct stepper stepper;
    state_word *state;
    struct rational *clocks, *trial;
    struct rational now;
    bool *stopped; // by clock, as of the last runner_delay_window(); NULL in a network without rates
    constraint_vector constraints;
};

void runner_init(struct runner *runner, struct pool *pool, const struct network *network);

// Begins at time 0, if this is an initial state.
bool runner_start(struct runner *runner, const state_word *state, const struct rational *clocks);

// Goes on from a state that was reached before.
void runner_resume(struct runner *runner, const state_word *state, const struct rational *clocks, struct rational now);

struct window runner_delay_window(struct runner *runner);
bool runner_delay(struct runner *runner, struct rational delay);

// Takes the transition with exactly these edges. An invalid evaluation is raised.
bool runner_fire(struct runner *runner, const uint32_t *edges, uint32_t count);

// Fills the stepper with the moves that some delay may enable, for runner_move_window().
void runner_enumerate(struct runner *runner);

// The delays after which a move can be taken.
struct window runner_move_window(struct runner *runner, const struct move *move);

bool runner_is_deadlocked(struct runner *runner);

// Whether some transition that is due now is an invalid evaluation.
bool runner_meets_fault(struct runner *runner);

#endif
