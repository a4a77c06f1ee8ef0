// Timelocks: states from which time cannot diverge.
#ifndef ZONESTEP_ENGINE_BACKWARD_TIMELOCK_H
#define ZONESTEP_ENGINE_BACKWARD_TIMELOCK_H

#include "engine/backward/checker.h"

// Adds a warning if the formula would have the other truth value, were the runs into a timelock counted.
void warn_of_timelock(struct checker *checker, const struct formula *formula, bool holds);

// Where time stops at the end of a trace, as in "P.wait (x <= 5)".
const char *describe_timelock(struct pool *pool, const struct trace *trace);

#endif
