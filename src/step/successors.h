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

// The moves out of one state that its zone may allow.
struct departure {
    const struct frame *frame;
    const struct zone *zone;
    index_vector plans;
    VECTOR(state_word) targets; // one for each plan, before any renaming
};

struct successors {
    struct stepper stepper;
    struct planner planner;
    struct frames frames;
    struct frame_table frame_table;
    enum fault_policy faults;
    bool met_fault, met_unsupported;
    struct evaluation_fault unsupported; // the first
    constraint_vector fault_guard;       // on the source's clocks, under which the latest fault is met
    void (*on_fault)(void *context, struct evaluation_fault fault); // may be NULL
    void *context;
    const struct forgetting *forgetting; // may be NULL
    const struct liveness *liveness;     // may be NULL
    bool up_to_symmetry; // any zone of an orbit will do for all, so moves that mirror others are left out

    const struct plan *plan;    // the current move, or NULL
    const struct zone *guarded; // the part of the source from which it is taken
    const state_word *target;
    const struct clock_update *updates;
    uint32_t update_count;
    struct zone *zone; // the result

    const struct departure *departure;
    struct departure own;
    struct zone *scratch;
    struct frame_map map;
    uint32_t taken, next_plan; // how many of the plans, and the offset of the next
    struct orbit orbit;        // its symmetry is NULL if there is none
};

// The structure must not move afterwards.
void successors_init(struct successors *successors, struct pool *pool, const struct network *network,
                     const struct program *program, const struct ceilings *ceilings);

// Accepts NULL.
void successors_use_symmetry(struct successors *successors, const struct symmetry *symmetry, bool up_to_symmetry);

// The zone must stay unchanged until the last successors_next().
void successors_begin(struct successors *successors, const state_word *state, const struct frame *frame,
                      const struct zone *zone);

// The same in two halves, for a caller that looks some states ahead. Start from a zeroed departure.
void successors_prepare(struct successors *successors, const state_word *state, const struct frame *frame,
                        const struct zone *zone, struct departure *departure);
void successors_depart(struct successors *successors, const struct departure *departure);

// Fires the next move whose guard meets the zone.
bool successors_next(struct successors *successors);

// Instead, fires the departure's plan of this number and offset, if its guard meets the zone.
bool successors_fire(struct successors *successors, uint32_t index, uint32_t offset);

// The frame of the move's target, or of any state; NULL if its data violates an invariant.
const struct frame *successors_frame(struct successors *successors);
const struct frame *successors_frame_of(struct successors *successors, const state_word *state);

// Computes the target's zone, with the time that can pass there. False if it is empty or `frame` is NULL.
bool successors_enter(struct successors *successors, const struct frame *frame);

#endif
