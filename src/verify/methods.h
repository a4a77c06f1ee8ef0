// Decides a formula by the table of methods.
#ifndef ZONESTEP_VERIFY_METHODS_H
#define ZONESTEP_VERIFY_METHODS_H

#include "engine/backward/graph.h"

// Whether a formula holds in every initial state. Leaves the method, a trace and warnings in the task's result.
bool decide(const struct task *task, const struct formula *formula);

// The backward engine's graph of all reachable states, and perhaps of more.
struct graph *graph_of_network(const struct task *task, const struct formula *formula);

// Names the method in the result, where a plain search of the zone graph answers without the table.
void credit_zone_search(const struct task *task);

#endif
