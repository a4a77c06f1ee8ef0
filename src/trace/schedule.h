// Gives exact times to a sequence of transitions, by solving the difference constraints between them.
//
// Begin with the initial clock values; then, for each step, pass time and state what must hold and what is updated.
#ifndef ZONESTEP_TRACE_SCHEDULE_H
#define ZONESTEP_TRACE_SCHEDULE_H

#include "trace/valuation.h"
#include "zone/zone.h"

// A multiple of the time unit, plus a number of infinitely small steps that strict bounds ask for.
struct instant {
    int64_t whole, steps;
};

struct gap {
    uint32_t later, earlier; // variables
    struct instant least;    // later - earlier >= least
};

// A clock's value is the present time, minus the time of a variable, plus an offset.
struct origin {
    uint32_t variable;
    int64_t offset;
};

struct schedule {
    struct pool *pool;
    uint32_t clock_count;
    int64_t scale; // time units are 1 / scale
    struct origin *origins;
    uint32_t now, variable_count;
    VECTOR(struct gap) gaps;
    struct instant *solution;
    int64_t fineness; // the small step is 1 / fineness
};

// Starts from exact values or, if `clocks` is NULL, from any values.
void schedule_init(struct schedule *schedule, struct pool *pool, uint32_t clock_count, const struct rational *clocks);

void schedule_require(struct schedule *schedule, struct constraints constraints);
void schedule_require_zone(struct schedule *schedule, const struct zone *zone);
void schedule_pass_time(struct schedule *schedule, bool may_delay);
void schedule_update(struct schedule *schedule, const struct clock_update *updates, uint32_t count);

// Finds the earliest times. False if there are none.
bool schedule_solve(struct schedule *schedule);

// The time after the given number of calls of schedule_pass_time(), and a clock's initial value.
struct rational schedule_time(const struct schedule *schedule, uint32_t step);
struct rational schedule_initial_value(const struct schedule *schedule, uint32_t clock);

#endif
