// The symbolic successor function.
//
//     successors_begin(&successors, state, frame, zone);
//     while (successors_next(&successors))
//         if (successors_enter(&successors, successors_frame(&successors)))
//             use(successors.target, successors.zone);
//
// A caller that knows the target's frame already can skip successors_frame().
//
// Under a symmetry each target is replaced by its representative, and the updates include that renaming.
#ifndef ZONESTEP_STEP_SUCCESSORS_H
#define ZONESTEP_STEP_SUCCESSORS_H

#include "analysis/dataflow/forgetting.h"
#include "analysis/dataflow/liveness.h"
#include "step/orbit.h"
#include "step/tables/frame_table.h"
#include "step/tables/planner.h"

// An invalid evaluation that is not raised disables its move, and sets `met_fault` or `met_unsupported`.
enum fault_policy { FAULTS_RAISED, FAULTS_RAISED_IF_SLOW, FAULTS_IGNORED };

// The moves out of some states that their zones may allow. Start from zero.
struct move_batch {
    struct plan_list plans;
    VECTOR(state_word) targets; // one for each plan, before any renaming
    uint32_t state_words;
};

static inline const state_word *move_batch_target(const struct move_batch *batch, uint32_t index) {
    return batch->targets.items + (size_t)index * batch->state_words;
}

struct successors {
    struct stepper stepper;
    struct planner planner;
    struct frames frames;
    struct frame_table frame_table;
    enum fault_policy faults;
    bool met_fault, met_unsupported;
    uint64_t fault_count;                // of either kind
    struct evaluation_fault unsupported; // the first
    constraint_vector fault_guard;       // on the source's clocks, under which the latest fault is met
    void (*on_fault)(void *context, struct evaluation_fault fault); // may be NULL
    void *context;
    const struct forgetting *forgetting; // may be NULL
    const struct liveness *liveness;     // may be NULL
    bool up_to_symmetry; // any zone of an orbit will do for all, so moves that mirror others are left out

    const struct plan *plan;    // the current move, or NULL
    const struct zone *guarded; // the part of the source from which it is taken; NULL until the guard is applied
    const state_word *target;
    const struct clock_update *updates;
    uint32_t update_count;
    struct zone *zone; // the result

    const struct frame *source_frame;
    const struct zone *source;
    struct move_batch moves; // from successors_begin()
    struct zone *scratch;
    struct frame_map map;
    uint32_t taken;     // how many of those
    struct orbit orbit; // its symmetry is NULL if there is none
};

// The structure must not move afterwards.
void successors_init(struct successors *successors, struct pool *pool, const struct network *network,
                     const struct program *program, const struct ceilings *ceilings);

// Accepts NULL.
void successors_use_symmetry(struct successors *successors, const struct symmetry *symmetry, bool up_to_symmetry);

// The zone must stay unchanged until the last successors_next().
void successors_begin(struct successors *successors, const state_word *state, const struct frame *frame,
                      const struct zone *zone);

// Fires the next move whose guard meets the zone.
bool successors_next(struct successors *successors);

// Instead, fires the move of this number, if its guard meets the zone.
bool successors_fire(struct successors *successors, uint32_t index);

// The frame of the move's target, or of any state; NULL if its data violates an invariant.
const struct frame *successors_frame(struct successors *successors);
struct frame_parts successors_frame_parts(struct successors *successors);
const struct frame *successors_frame_of(struct successors *successors, const state_word *state);

// Computes the target's zone, with the time that can pass there. False if it is empty or `frame` is NULL.
bool successors_enter(struct successors *successors, const struct frame *frame);

// For a caller that lists the moves of many states first, and may know the outcome of a move without its guard.
//
// Clearing a batch, or successors_begin(), spoils every batch.
void successors_clear(struct successors *successors, struct move_batch *batch);
void successors_list(struct successors *successors, const state_word *state, const struct frame *frame,
                     const struct zone *zone, struct move_batch *batch);

// Makes one of them the current move, from `source_frame` and `source`. False if it is faulty.
bool successors_select(struct successors *successors, const struct move_batch *batch, uint32_t index);

// Returns whether the move's guard meets the zone. The functions above do this where they need it.
bool successors_apply_guard(struct successors *successors);

#endif
