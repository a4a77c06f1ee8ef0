// Runs a piece of work under the symmetry that a formula leaves, if one is found.
//
// Looking takes a millisecond in most models, but with long functions a second, which would be wasted on a quick query.
// So the work on it grows with the time of the search, which starts again if there turns out to be one.
#ifndef ZONESTEP_VERIFY_WITH_SYMMETRY_H
#define ZONESTEP_VERIFY_WITH_SYMMETRY_H

#include "engine/task.h"

// `body` may run several times, each time with a pool that is destroyed afterwards. An error that it meets under a
// symmetry may name the wrong process and has no trace, so that is met again without.
void run_with_symmetry(const struct task *task, const struct formula *formula,
                       void (*body)(const struct task *, void *), void *context);

#endif
