// Regions: the classes of states that no constraint within the ceilings can ever tell apart.
#ifndef ZONESTEP_TRACE_REGION_H
#define ZONESTEP_TRACE_REGION_H

#include "base/rational.h"
#include "step/frame.h"

typedef VECTOR(int32_t) region_key;

// Appends numbers that are equal exactly for states in one region. The clock `ignored`, or NONE, is left out.
void region_describe(struct pool *pool, const struct network *network, const state_word *state,
                     const struct frame *frame, const struct rational *clocks, uint32_t ignored, region_key *key);

// Cuts a zone of the frame down to the region of a point that it holds.
void region_select(struct pool *pool, const struct frame *frame, const struct rational *clocks, uint32_t ignored,
                   struct zone *zone);

#endif
