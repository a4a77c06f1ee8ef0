// The forward search with sets of discrete states, locations included, in decision diagrams. Zones stay as they are in
// the other engines, so it is exact for dense time. It can pause, and go on later.
#ifndef ZONESTEP_ENGINE_DIAGRAM_SEARCH_H
#define ZONESTEP_ENGINE_DIAGRAM_SEARCH_H

#include "engine/task.h"

struct diagram_search;

// It lives in the task's pool, and ignores its symmetry. Without a goal it visits all states. Its work is counted in
// steps of about the time that a node takes; FAULT_UNDECIDED is raised past `most_work`, unless that is 0.
//
// This and diagram_search_run() raise FAULT_UNSUPPORTED, with the reason, for what they cannot encode. After any fault
// the search cannot go on.
struct diagram_search *diagram_search_create(const struct task *task, const struct formula *goal,
                                             const struct ceilings *ceilings, uint64_t most_work);

enum diagram_outcome {
    DIAGRAM_PAUSED,
    DIAGRAM_COMPLETE, // no state meets the goal
    DIAGRAM_GOAL,
    DIAGRAM_ERROR, // a move is an invalid evaluation
};

// Pauses after `work` in all, or never for 0.
enum diagram_outcome diagram_search_run(struct diagram_search *search, uint64_t work, uint64_t most_work);

struct diagram_progress {
    uint64_t work, nodes;
    double states; // pairs of a discrete state and a zone, roughly
};

struct diagram_progress diagram_search_progress(const struct diagram_search *search);

// After DIAGRAM_GOAL: the discrete states on a run there, and a task under which the stepper yields the same states.
state_vector diagram_search_path(const struct diagram_search *search, struct task *follower);

// After DIAGRAM_ERROR: gives the result a trace to the error, and raises it.
_Noreturn void diagram_search_raise(struct diagram_search *search);

// Gives the result the exact number of discrete states so far.
void diagram_search_count(const struct diagram_search *search);

#endif
