// The on-the-fly search for leads-to and bounded response: is there a reachable state with the premise, from which a
// whole run keeps a condition true?
//
// From each premise state, a depth-first search follows the states that keep the condition. If it meets no cycle, no
// deadlock and no state that can wait for ever, there is no such run of any kind. If it does meet one, that is only a
// candidate, which may be Zeno or unfair. The caller then decides on the few states that the candidates pass
// through.
//
// Where the condition reads clocks, it follows the moves from the clock values that satisfy it, and leaves it to the
// caller whether a run can wait for them without leaving those.
//
// Separate lower and upper ceilings keep every run, but not the clock values at which one is stuck. So a search with
// them stands only if no state on the way could be stuck at any values.
#ifndef ZONESTEP_ENGINE_FORWARD_CYCLES_RESPONSE_H
#define ZONESTEP_ENGINE_FORWARD_CYCLES_RESPONSE_H

#include "engine/forward/cycles/candidates.h"
#include "engine/forward/cycles/response_pattern.h"

struct response_search {
    const struct task *task;
    struct response_pattern pattern;
    bool two_sided;          // the ceilings
    bool stops_when_crowded; // or after `most_visits`, unless that is 0
    uint64_t most_visits;
    struct confirmer confirmer;
};

enum response_outcome {
    RESPONSE_RUN_FOUND,
    RESPONSE_NO_RUN,
    RESPONSE_NEEDS_TWO_SIDES,
    RESPONSE_UNCONFIRMED,
    RESPONSE_STOPPED,
    RESPONSE_MET_ERROR, // an invalid evaluation to which it knows no run
};

enum response_outcome response_search_run(const struct response_search *search);

#endif
