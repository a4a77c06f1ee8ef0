// Decides a response by hulls, with one zone for each discrete state where the search of response.h needs many.
//
// Take the states that keep the condition and that follow a premise state. If they form no cycle, and no hull among
// them can wait for ever, is stuck anywhere or passes the time bound, then every run leaves them in time. Hulls hold
// points that no run reaches, so any other run through them is only a candidate.
#ifndef ZONESTEP_ENGINE_FORWARD_CYCLES_HULL_RESPONSE_H
#define ZONESTEP_ENGINE_FORWARD_CYCLES_HULL_RESPONSE_H

#include "engine/forward/cycles/response.h"

// The pattern's formulas must read no clock. If it has a premise, the cache must have hulls. An invalid evaluation is
// raised, though no run may reach it.
enum response_outcome hull_response_run(const struct task *task, const struct response_pattern *pattern,
                                        const struct state_cache *cache, struct confirmer confirmer);

#endif
