// Sets of integers as unions of intervals. Start from {.pool = pool}.
//
// The values of a clock fit too, as positions: 2c stands for the value c, and 2c + 1 for all between c and c + 1.
#ifndef ZONESTEP_ENGINE_FORWARD_INTERVALS_H
#define ZONESTEP_ENGINE_FORWARD_INTERVALS_H

#include "zone/zone.h"

// The last position of an interval without an end.
#define ENDLESS (BOUND_INFINITY - 1)

// Both ends belong to it.
struct interval {
    int64_t first, last;
};

struct intervals {
    struct pool *pool;
    struct interval *items;
    uint32_t count, capacity;
    uint32_t merged_count;
};

static inline int64_t position_of_value(int64_t value) {
    return 2 * value;
}

static inline struct interval interval_of_clock(const struct zone *zone, uint32_t place) {
    return (struct interval){1 - zone_at(zone, 0, place), zone_at(zone, place, 0) - 1};
}

// An empty interval adds nothing.
void intervals_add(struct intervals *intervals, struct interval interval);

// Puts the items in ascending order, with a gap between each and the next.
void intervals_merge(struct intervals *intervals);

// This merges them too.
bool intervals_cover(struct intervals *intervals, struct interval interval);

// "<=5" or "<5", and ">=5" or ">5", for the position of a clock's value.
const char *upper_end_text(struct pool *pool, int64_t last);
const char *lower_end_text(struct pool *pool, int64_t first);

// "[1,2], (4,6), [8,inf)", for merged intervals.
const char *intervals_text(struct pool *pool, const struct intervals *intervals, bool of_clock);

#endif
