// The least time bound under which a formula holds, by bisection over "< c" and "<= c".
#ifndef ZONESTEP_VERIFY_VALUES_TIGHTEST_H
#define ZONESTEP_VERIFY_VALUES_TIGHTEST_H

#include "engine/task.h"

// Returns the text of the bound.
const char *answer_tightest(const struct task *task, const struct formula *formula);

// Replaces the trace of a reachability query by one that takes the least time.
void find_fastest_trace(const struct task *task, const struct formula *formula);

#endif
