// One forward search that collects the values of a clock or an integer, in the reachable states that satisfy a
// condition. Extrapolation blurs a clock only above its ceiling, so the values up to that are exact.
#ifndef ZONESTEP_ENGINE_FORWARD_VALUE_SEARCH_H
#define ZONESTEP_ENGINE_FORWARD_VALUE_SEARCH_H

#include "engine/forward/intervals.h"
#include "engine/subject.h"
#include "engine/task.h"

struct recurrence;

struct value_search {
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
void value_search_run(const struct task *task, struct value_search *wanted);

#endif
