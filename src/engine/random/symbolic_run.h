// One run from the initial state, taken move by move with exact zones. Some real run takes its moves. A move that is an
// invalid evaluation, or unsupported, counts as disabled.
#ifndef ZONESTEP_ENGINE_RANDOM_SYMBOLIC_RUN_H
#define ZONESTEP_ENGINE_RANDOM_SYMBOLIC_RUN_H

#include "base/random.h"
#include "engine/task.h"
#include "step/predicate.h"

// The moves of a run.
struct move_list {
    index_vector plans;   // one after another
    index_vector offsets; // of each
};

static inline const struct plan *move_list_at(const struct move_list *moves, uint32_t index) {
    return plan_at(&moves->plans, moves->offsets.items[index]);
}

void move_list_assign(struct pool *pool, struct move_list *moves, const struct move_list *source);

// Where a run is, and how it came there.
struct run_position {
    struct move_list moves;
    VECTOR(const struct frame *) frames; // one more than moves
    state_word *state;
    struct zone *zone;
};

struct symbolic_run {
    struct task task; // without reductions
    const struct formula *goal;
    struct successors successors;
    struct evaluator evaluator;
    uint64_t work;       // steps, over all restarts
    uint32_t goal_reads; // the variables that the last test of the goal read: in a conjunction, how far it came

    bool has_dear_moves;
    struct random random; // for choosing among those

    struct run_position at;
};

// The network must have one initial state, and the ceilings observe the goal and have no stopwatch.
struct symbolic_run *symbolic_run_create(const struct task *task, const struct formula *goal,
                                         const struct ceilings *ceilings);

// False if the initial state violates its invariant.
bool symbolic_run_restart(struct symbolic_run *run);

// Brings `copy`, which may be zeroed, to the same place as `source`. They must agree in their first `shared` moves.
void run_position_assign(const struct symbolic_run *run, struct run_position *copy, const struct run_position *source,
                         uint32_t shared);

// The moves that may leave the state, perhaps with only one of the values that a `select` offers.
const struct plan_list *symbolic_run_list(struct symbolic_run *run);

// Takes one of those. False, with nothing changed, if the zone does not allow it.
bool symbolic_run_take(struct symbolic_run *run, uint32_t choice);

// Takes the move with the same edges as `plan`, or else one that starts with the same edge. False if there is none.
bool symbolic_run_imitate(struct symbolic_run *run, const struct plan *plan);

bool symbolic_run_meets_goal(struct symbolic_run *run);

// For a run that meets its goal: the earliest trace that does, in the result's pool, without marks or states.
struct trace *symbolic_run_trace(struct symbolic_run *run);

#endif
