// Looks for the reachable states that meet a goal, in the cheapest way that works.
//
// Where an exact search gets crowded with zones, it starts again with one zone for each discrete state: the hull of all
// that arrive there. That search misses nothing, but it may meet states that cannot be reached. So a goal counts only
// if exact zones can follow the path to it, and the hulls are given up if most new states fail that test.
// The exact search after that may use local time, whose paths get the same test.
#ifndef ZONESTEP_ENGINE_FORWARD_GOAL_SEARCH_H
#define ZONESTEP_ENGINE_FORWARD_GOAL_SEARCH_H

#include "store/state_cache.h"
#include "verify/routes.h"

struct scout {
    const struct task *task;
    const struct formula *goal; // a state formula; with none, all reachable states are listed, and perhaps more
    bool must_decide; // else a goal that the hulls meet, and that a long exact search cannot settle, is left open

    bool needs_real_paths; // local time met the goal, but on no path that a run can take
    state_vector states;   // the path to the goal, or the list
};

// Whether the goal is reachable. The states live in a child of the task's pool.
enum answer scout_run(struct scout *scout);

#endif
