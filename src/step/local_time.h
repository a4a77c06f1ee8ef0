// Local-time zones, after Govind, Herbreteau, Srivathsan and Walukiewicz. Each timeline has a present of its own, and
// a move needs only those that it touches to agree. So a local zone does not record the order of independent moves,
// and one stands for the zones of all their interleavings.
//
// Its ordinary zone is the part in which all presents agree. A run that ends there becomes an ordinary run when its
// moves are sorted by time, though it may then pass through other discrete states.
//
// The matrix holds differences of instants. The places of a frame stand for the instants at which its clocks were 0.
// Place 0 is the present of timeline 0, and those of the others follow the frame's places.
#ifndef ZONESTEP_STEP_LOCAL_TIME_H
#define ZONESTEP_STEP_LOCAL_TIME_H

#include "analysis/timelines.h"
#include "step/frame.h"
#include "step/plan.h"

// The frames must have no diagonals.
struct local_time {
    const struct timelines *timelines;
    struct zone *source, *target; // local zones
    struct zone *guarded;
    struct frame_map map;
};

void local_time_init(struct local_time *local, struct pool *pool, const struct timelines *timelines,
                     uint32_t clock_count);

static inline uint32_t local_dimension(const struct timelines *timelines, const struct frame *frame) {
    return frame->dimension + timelines->count - 1;
}

// Makes `source` from an ordinary zone within the invariant of a frame that lets time pass.
void local_time_begin(struct local_time *local, const struct frame *frame, const struct zone *zone);

// Whether a move leaves some timeline alone. Any other, and any that enters or leaves a state where time stands still,
// must be taken with ordinary zones.
bool local_time_applies(const struct local_time *local, const struct frame *from, const struct plan *plan,
                        const struct frame *to);

// Takes such a move from `source` to `target`, and gives the ordinary zone of that. False if it is empty.
bool local_time_step(struct local_time *local, const struct frame *from, const struct plan *plan,
                     const struct frame *to, struct zone *zone);

#endif
