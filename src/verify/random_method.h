// The row of the table of methods that finds a goal by random runs. They get their work beside the other rows.
#ifndef ZONESTEP_VERIFY_RANDOM_METHOD_H
#define ZONESTEP_VERIFY_RANDOM_METHOD_H

#include "verify/inquiry.h"

// Lets the runs go on until they have made so many steps in all. Returns whether one has met the goal.
bool continue_random_runs(struct inquiry *inquiry, uint64_t steps);

// Shortens the run that was found, in at least `limit` steps of work, and makes it the trace.
enum setback report_random_run(struct inquiry *inquiry, const struct task *task, uint64_t limit);

#endif
