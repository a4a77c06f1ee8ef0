// The truth of state formulas along a playback, at its states and during its delays, and what that truth rests on.
#ifndef ZONESTEP_EXPLAIN_OBSERVER_H
#define ZONESTEP_EXPLAIN_OBSERVER_H

#include "explain/playback.h"
#include "model/formula.h"

// A formula and its truth value.
struct fact {
    const struct formula *formula;
    bool truth;
};

struct observer {
    struct playback *playback;
    const struct query *query; // may be NULL, and then no formula can be observed
    struct reads reads;
    struct rational *clocks;  // with the formula's own
    struct rational *origins; // by clock: the time at which one of the formula's own was zero
    uint32_t state;
    VECTOR(struct rational) turns;
};

void observer_init(struct observer *observer, struct playback *playback, const struct query *query);

// Goes to a state, and empties `reads`.
void observer_visit(struct observer *observer, uint32_t state);

// For a formula that is not temporal. An invalid evaluation is raised.
bool observer_sees(struct observer *observer, struct fact fact);

// Whether it is so after each of the delays, which must be possible in the state.
bool observer_sees_during(struct observer *observer, struct fact fact, struct window delays);

// Adds to `reads` the cells that settle a formula's truth in the state; for a temporal one, those of all its atoms.
void observer_justify(struct observer *observer, const struct formula *formula);

#endif
