// One forward search that collects the values of a clock or an integer, in the reachable states that satisfy a
// condition. Extrapolation blurs a clock only above its ceiling, so the values up to that are exact.
#ifndef ZONESTEP_ENGINE_FORWARD_SURVEY_H
#define ZONESTEP_ENGINE_FORWARD_SURVEY_H

#include "engine/forward/intervals.h"
#include "engine/task.h"

struct subject {
    const struct formula *condition;
    const struct measure *measure;

    // With 0, what the measure's code gives is collected. If the measure picks its clock by a variable index, only the
    // states count in which it picks this one.
    uint32_t clock;
};

struct recurrence;

struct survey {
    struct subject subject;

    // With one side only, nothing is exact but the largest value (`lower`), or the least (`upper`). A search for the
    // largest stops at the first value above the ceiling.
    int32_t lower, upper;
    struct recurrence *recurrence; // is shown every zone, unless NULL

    // The results.
    struct intervals values; // merged
    int64_t waits_from;      // the least position from which time can pass for ever in the condition, or ENDLESS
};

// The values go into the task's pool.
void survey_run(const struct task *task, struct survey *survey);

static inline bool subject_has_variable_index(const struct subject *subject) {
    return subject->measure->clock == NONE;
}

// unbounded.c: whether the clock exceeds every bound.
bool clock_is_unbounded(const struct task *task, const struct subject *subject);

#endif
