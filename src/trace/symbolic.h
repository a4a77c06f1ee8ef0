// A trace as a sequence of zones, which is how UPPAAL shows and saves one.
//
// Each zone holds all the clock values that the transitions so far can lead to, with any delay after them. Only the
// last zone of a deadlock is smaller: it is a part in which nothing can move. A step that only waits has no zone.
#ifndef ZONESTEP_TRACE_SYMBOLIC_H
#define ZONESTEP_TRACE_SYMBOLIC_H

#include "trace/trace.h"
#include "zone/zone.h"

struct symbolic_state {
    const uint32_t *edges; // that lead here; none for the first state
    uint32_t edge_count;
    const state_word *state;
    const struct zone *zone; // over the network's clocks, and one more for the time since the start
};

// Visits the states of a valid trace in order. Each is gone after its visit.
void symbolic_walk(struct pool *pool, const struct trace *trace, void (*visit)(void *, const struct symbolic_state *),
                   void *context);

#endif
