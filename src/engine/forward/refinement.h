// Decides reachability in a network with stopwatches, where zones hold more than can be reached.
//
// The search unfolds the zone graph into a tree. Whenever a node meets the goal or an error, the path to it is solved
// exactly. If it is spurious, its impossible part is cut off, and the nodes on it no longer cover others, which get
// paths of their own. A search that ends so has proved the goal unreachable. The problem is undecidable, so it may not
// end.
#ifndef ZONESTEP_ENGINE_FORWARD_REFINEMENT_H
#define ZONESTEP_ENGINE_FORWARD_REFINEMENT_H

#include "engine/task.h"

// `goal` is a state formula. Gives the result a trace to it, or to an error, which it raises. Raises FAULT_UNDECIDED
// after too many spurious paths.
bool refinement_reaches(const struct task *task, const struct formula *goal);

#endif
