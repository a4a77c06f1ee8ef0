// With stopwatches, the values that zones show may be more than runs reach. This confirms those that a sup, inf or
// bounds query would report, by reachability queries that refinement decides.
#ifndef ZONESTEP_VERIFY_VALUES_STOPWATCH_VALUES_H
#define ZONESTEP_VERIFY_VALUES_STOPWATCH_VALUES_H

#include "engine/forward/intervals.h"
#include "engine/subject.h"
#include "engine/task.h"

// The ceilings for a subject, if they have a stopwatch; else NULL.
const struct ceilings *subject_stopwatch(const struct task *task, const struct subject *subject);

// Narrows merged values to those that are reached, as far as the kind of query asks. Raises FAULT_UNDECIDED if it
// cannot. QUERY_BOUNDS is for integers only.
void confirm_values(const struct task *task, enum query_kind kind, const struct subject *subject,
                    struct intervals *values);

#endif
