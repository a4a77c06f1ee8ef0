// A search assumes two things that make it finite or small, and is run again where one turns out to be wrong: that what
// it forgets causes no error, and that clock differences are compared with few values.
#ifndef ZONESTEP_VERIFY_ASSUMPTIONS_H
#define ZONESTEP_VERIFY_ASSUMPTIONS_H

#include "engine/task.h"

// `forgetting` may be NULL.
void run_with_assumptions(const struct task *task, const struct forgetting *forgetting,
                          void (*body)(const struct task *, const void *), const void *context);

#endif
