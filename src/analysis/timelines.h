// Divides the clocks, variables and locations of a network among timelines, such that each invariant reads only one.
// Two moves that touch no timeline in common lead to the same state in either order.
#ifndef ZONESTEP_ANALYSIS_TIMELINES_H
#define ZONESTEP_ANALYSIS_TIMELINES_H

#include "model/network.h"

enum { MOST_TIMELINES = 64 };

// A bit for each timeline.
typedef uint64_t timeline_set;

struct timelines {
    uint32_t count;
    timeline_set all;
    const uint8_t *of_clock;
    const timeline_set *of_edge; // with those of any edge whose absence from a synchronisation matters to it
};

// `clock_count` includes a formula's clocks. Returns NULL if no two moves can be independent, or if priorities or
// urgent channels let any process hold up any other.
const struct timelines *timelines_find(struct pool *pool, const struct network *network, uint32_t clock_count);

static inline timeline_set timeline_bit(uint32_t timeline) {
    return (timeline_set)1 << timeline;
}

// Of a set that is not empty.
static inline uint32_t timeline_first(timeline_set set) {
    return (uint32_t)__builtin_ctzll(set);
}

#endif
