// Gives exact times to a sequence of legs, by difference constraints or, where a clock is stopped, by a linear program.
#ifndef ZONESTEP_TRACE_TIMING_H
#define ZONESTEP_TRACE_TIMING_H

#include "trace/linear_schedule.h"

// Fills in the solution, which lives in the pool. False if there is none. The frames must have all clocks active.
bool timing_solve(struct pool *pool, struct linear_schedule *schedule);

// A guard that also keeps the clocks within a zone, unless that is NULL.
struct constraints timing_pin(struct pool *pool, struct constraints guard, const struct zone *pin);

#endif
