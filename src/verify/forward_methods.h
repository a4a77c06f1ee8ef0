// The forward engine's rows of the table of methods. Each sets a search going, and builds the trace to what it finds.
// `task` is the inquiry's, with a pool that lasts for this method alone. `limit` is the row's, or 0 for none.
#ifndef ZONESTEP_VERIFY_FORWARD_METHODS_H
#define ZONESTEP_VERIFY_FORWARD_METHODS_H

#include "verify/inquiry.h"

// These three also serve to list the reachable states.
enum setback look_in_cache(struct inquiry *inquiry, const struct task *task, uint64_t limit);
enum setback search_zones(struct inquiry *inquiry, const struct task *task, uint64_t limit); // zones, while crowded
enum setback search_hulls(struct inquiry *inquiry, const struct task *task, uint64_t limit);

enum setback search_components(struct inquiry *inquiry, const struct task *task, uint64_t limit);

enum setback search_stopwatch_zones(struct inquiry *inquiry, const struct task *task, uint64_t limit);
enum setback refine_stopwatch_zones(struct inquiry *inquiry, const struct task *task, uint64_t limit);

// The limit is on visits, and applies if a crowded search has filled the state cache.
enum setback search_cycles(struct inquiry *inquiry, const struct task *task, uint64_t limit);

enum setback search_hull_cycles(struct inquiry *inquiry, const struct task *task, uint64_t limit);

// Whether the options let a forward method leave a question to the backward engine when that is cheaper.
bool may_go_backward(const struct task *task);

#endif
