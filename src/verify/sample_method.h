// The row of the table of methods that looks for the runs which a nested formula asks for among the states of a few
// random ones. Where a formula only says that some runs exist, what holds in a part of the graph holds in all of it.
#ifndef ZONESTEP_VERIFY_SAMPLE_METHOD_H
#define ZONESTEP_VERIFY_SAMPLE_METHOD_H

#include "verify/inquiry.h"

bool may_be_shown_by_samples(const struct inquiry *inquiry);

// Goes on until the random runs have taken so many steps in all. Returns whether the inquiry has its sample.
bool continue_samples(struct inquiry *inquiry, uint64_t steps, bool is_beside_search);

enum setback report_sample(struct inquiry *inquiry, const struct task *task, uint64_t limit);

#endif
