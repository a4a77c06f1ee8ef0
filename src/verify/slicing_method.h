// The row of the table of methods that proves a goal unreachable without the variables that influence nothing. An
// overflow of one of those goes unnoticed then, so it waits until a search with them has taken long, and it warns.
#ifndef ZONESTEP_VERIFY_SLICING_METHOD_H
#define ZONESTEP_VERIFY_SLICING_METHOD_H

#include "verify/inquiry.h"

// Decides the formula again without them, the first time that it is called. Returns whether that was a proof.
bool try_slicing(struct inquiry *inquiry, bool (*decide)(const struct task *, const struct formula *));

enum setback report_slice(struct inquiry *inquiry, const struct task *task, uint64_t limit);

#endif
