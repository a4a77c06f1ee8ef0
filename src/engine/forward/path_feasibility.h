// Follows a path of discrete states with exact zones, to tell whether the network can really take it.
#ifndef ZONESTEP_ENGINE_FORWARD_PATH_FEASIBILITY_H
#define ZONESTEP_ENGINE_FORWARD_PATH_FEASIBILITY_H

#include "engine/task.h"
#include "step/predicate.h"
#include "step/successors.h"
#include "store/state_cache.h"

struct path_checker {
    struct successors successors;
    struct evaluator evaluator;
    uint64_t steps; // the work done so far
};

void path_checker_init(struct path_checker *checker, const struct task *task, const struct ceilings *ceilings);

// True proves that some run goes along the path and then meets the goal, which may be NULL. False proves nothing.
bool path_is_feasible(struct path_checker *checker, const state_vector *path, const struct formula *goal);

#endif
