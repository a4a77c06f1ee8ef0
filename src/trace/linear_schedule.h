// Gives exact times to a sequence of transitions where clocks can be stopped. That is a linear program over the
// rationals, with strict inequalities, which Z3 solves. Z3 is loaded when it is first needed, since that takes longer
// than many a search.
#ifndef ZONESTEP_TRACE_LINEAR_SCHEDULE_H
#define ZONESTEP_TRACE_LINEAR_SCHEDULE_H

#include "base/rational.h"
#include "step/frame.h"

// A wait in a frame, which ends where the guard holds and is followed by the updates.
struct leg {
    const struct frame *frame;
    struct constraints guard;
    const struct clock_update *updates;
    uint32_t update_count;
};

typedef VECTOR(struct leg) leg_vector;

struct linear_schedule {
    uint32_t clock_count;
    const struct rational *given; // the initial clock values, or NULL for any within `start`
    struct constraints start;
    leg_vector legs;

    // The solution.
    struct rational *initial, *delays; // by clock, and by leg
};

struct linear_solver;

// Lives as long as the pool. Raises FAULT_UNSUPPORTED if Z3 is not installed.
struct linear_solver *linear_solver_create(struct pool *pool);

// Whether there are times for the first `count` legs. If that is all of them, it fills in the solution.
bool linear_schedule_solve(struct linear_solver *solver, struct linear_schedule *schedule, uint32_t count);

#endif
