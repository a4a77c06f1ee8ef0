// A clock has no bound exactly if some run can carry a value along while time diverges, and all along could still bring
// that value, in that clock, to the condition. Copying moves the value from one clock to another, so the graph is
// repeated for each clock that can carry it. Or else the value has no bound in the initial states already.
#ifndef ZONESTEP_ENGINE_BACKWARD_UNBOUNDED_H
#define ZONESTEP_ENGINE_BACKWARD_UNBOUNDED_H

#include "engine/backward/graph.h"
#include "engine/subject.h"

// The graph must be one of all reachable states, made for "always" of the subject's condition.
bool clock_is_unbounded(struct graph *graph, const struct subject *subject);

#endif
