// What a machine needs in a stochastic run: values for the clocks, and random numbers.
//
// Times and clock values are counted in ticks, of which a unit of time has a power of ten. Events happen at whole
// ticks, so sums of delays are exact, and deadlines that are equal on paper are equal here.
#ifndef ZONESTEP_CODE_CONCRETE_H
#define ZONESTEP_CODE_CONCRETE_H

#include "base/generator.h"
#include "base/vector.h"

#include <math.h>

// A clock had `value` at the time `since`, and changes at `rate`.
struct clock_line {
    double value, since, rate;
    double slack;    // how far rounding to whole ticks may have moved it
    bool integrated; // it follows a differential equation, so the line is flat and holds only for now
};

struct real_constraint {
    uint32_t left, right;
    bool strict;
    double bound; // in units of time
};

struct clock_change {
    uint32_t clock;
    struct clock_line old;
};

struct concrete {
    double ticks_in_unit, now;
    struct clock_line *clocks;
    struct philox generator;                    // for the model's random functions
    VECTOR(struct real_constraint) constraints; // appended to, like the machine's own
    VECTOR(struct clock_change) journal;        // every change since it was emptied

    // An evaluation that reads a clock as a number may change as time passes. It does not while the signature, which
    // sums up how its comparisons of doubles came out, stays the same. The user resets these.
    bool reads_clock, reads_running_clock;
    uint64_t signature;
};

static inline double concrete_clock(const struct concrete *concrete, uint32_t clock) {
    const struct clock_line *line = &concrete->clocks[clock];
    return line->value + line->rate * (concrete->now - line->since);
}

// The slack that a line has gathered by some time.
static inline double clock_line_slack(const struct clock_line *line, double now) {
    const double speed = fabs(line->rate);
    return now > line->since && speed != 1 && speed > line->slack ? speed : line->slack;
}

static inline void concrete_sign(struct concrete *concrete, int32_t outcome) {
    concrete->signature = concrete->signature * 0x9E3779B97F4A7C15U + (uint32_t)outcome + 2;
}

// Gives a clock the value of `source` plus so many units of time.
static inline void concrete_set_clock(struct pool *pool, struct concrete *concrete, uint32_t clock, uint32_t source,
                                      double offset) {
    struct clock_line *line = &concrete->clocks[clock];
    PUSH(pool, &concrete->journal, (struct clock_change){clock, *line});
    line->value = concrete_clock(concrete, source) + offset * concrete->ticks_in_unit;
    line->slack = concrete->clocks[source].slack;
    line->since = concrete->now;
}

static inline void concrete_undo(struct concrete *concrete) {
    while (concrete->journal.count) {
        const struct clock_change *change = &concrete->journal.items[--concrete->journal.count];
        concrete->clocks[change->clock] = change->old;
    }
}

#endif
