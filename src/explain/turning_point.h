// The step at which a counterexample loses its last chance, and the good run that follows it for longest.
#ifndef ZONESTEP_EXPLAIN_TURNING_POINT_H
#define ZONESTEP_EXPLAIN_TURNING_POINT_H

#include "explain/claim.h"

// What makes a run good.
enum aim {
    AIM_RESPONSE,  // it ends the claim's `kept` fact, within the bound
    AIM_AVOIDANCE, // it never meets the claim's target, and time diverges on it unless `timelocked`
};

enum turn {
    TURN_NOT_SOUGHT, // as yet
    TURN_NO_AIM,     // the claim is not one for which good runs are defined
    TURN_UNKNOWN,    // the search gave up
    TURN_AT_START,   // there is no good run at all
    TURN_IN_WAIT,    // there is one from the state before `step`, and none after the step's delay
    TURN_AT_STEP,    // there is one from the state before `step`, and none from the state after it
    TURN_NEVER,      // there is one even from the last state; `step` is one past the last
};

struct turning_point {
    enum turn turn;
    enum aim aim;
    bool timelocked;  // time cannot diverge after the turn, so any maximal run counts
    bool zeno_escape; // after the turn, a run on which time does not diverge may still avoid the target
    uint32_t step;
    const struct trace *good; // validated, and the same as the trace before `step`; NULL before TURN_IN_WAIT
};

// Runs a few searches from states of the trace, under the budget.
struct turning_point turning_point_find(struct observer *observer, const struct claim *claim, struct budget *budget);

#endif
