// One forward search for a reachable state that meets a goal.
//
// With hulls it keeps one zone for each discrete state: the hull of all that arrive there. That misses nothing, but it
// may meet states that cannot be reached. So a goal counts only if exact zones can follow the path to it, and the
// hulls are given up if most new states fail that test. The paths of a search in local time get the same test.
#ifndef ZONESTEP_ENGINE_FORWARD_GOAL_SEARCH_H
#define ZONESTEP_ENGINE_FORWARD_GOAL_SEARCH_H

#include "engine/task.h"

struct goal_search {
    const struct task *task;
    const struct formula *goal;      // a state formula; with none, all reachable states are listed, and perhaps more
    const struct ceilings *ceilings; // that observe the goal
    bool keeps_hulls;                // the ceilings must have no diagonals
    bool may_use_local_time;
    uint64_t most_crowded_zones; // it stops once it has more than these and is crowded; 0 for never

    bool (*beside)(void *context); // is called now and then, and returns true to stop the search; may be NULL
    void *context;

    state_vector states; // the result: the path to the goal, or the list
};

enum goal_outcome {
    GOAL_REACHED,
    GOAL_UNREACHABLE,
    GOAL_UNCONFIRMED, // the hulls meet it, but on no path that a run can take
    GOAL_SEARCH_STOPPED,
};

// The states live in a child of the task's pool.
enum goal_outcome goal_search_run(struct goal_search *search);

#endif
