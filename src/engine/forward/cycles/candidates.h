// The runs that a search for cycles has met and that may go on for ever. Each may be Zeno or unfair, so another engine
// is asked to confirm one.
#ifndef ZONESTEP_ENGINE_FORWARD_CYCLES_CANDIDATES_H
#define ZONESTEP_ENGINE_FORWARD_CYCLES_CANDIDATES_H

#include "base/interner.h"
#include "engine/lasso_path.h"
#include "engine/task.h"

// Whether there is such a run among some states: in any order, or with `in_order` as the lasso has them.
struct confirmer {
    bool (*confirms)(void *context, const struct lasso_path *lasso, bool in_order); // NULL if none can tell
    void *context;
};

// Start from {.task = task, .confirmer = confirmer, .keys.pool = task->pool}.
struct candidates {
    const struct task *task;
    struct confirmer confirmer;
    struct interner keys;
    state_vector states; // of them all
    uint32_t count, states_tried;
    bool confirmed;
};

// These ask the confirmer whenever the states have grown by half. The second takes them in any order.
void candidates_add(struct candidates *candidates, const struct lasso_path *lasso);
void candidates_add_states(struct candidates *candidates, const state_vector *states);

// Asks about the states that it has not seen.
void candidates_finish(struct candidates *candidates);

// Whether to stop looking for more.
bool candidates_are_enough(const struct candidates *candidates);

#endif
