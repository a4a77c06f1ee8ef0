// sup, inf and bounds. A search is exact if what it finds is within the ceiling that it used; otherwise the ceiling
// doubles.
#ifndef ZONESTEP_VERIFY_VALUES_EXTREMUM_H
#define ZONESTEP_VERIFY_VALUES_EXTREMUM_H

#include "engine/task.h"

// Returns the text of the bounds.
const char *answer_extremum(const struct task *task, const struct query *query);

#endif
