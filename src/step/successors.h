// The symbolic successor function.
//
//     successors_begin(&successors, state, frame, zone);
//     while (successors_next(&successors))
//         if (successors_enter(&successors, successors_frame(&successors)))
//             use(successors.target, successors.zone);
//
// A caller that knows the target's frame already can skip successors_frame(). An invalid evaluation is raised, unless
// `ignore_faults` is set, when it just disables the move.
//
// Under a symmetry each target is replaced by its representative, and the updates include that renaming.
#ifndef ZONESTEP_STEP_SUCCESSORS_H
#define ZONESTEP_STEP_SUCCESSORS_H

#include "step/orbit.h"

struct successors {
    struct stepper stepper;
    struct frames frames;
    bool ignore_faults;
    bool up_to_symmetry; // any zone of an orbit will do for all, so moves that mirror others are left out

    const struct move *move;    // the current one, or NULL
    const struct zone *guarded; // the part of the source from which it is taken
    const state_word *target;
    const struct clock_update *updates;
    uint32_t update_count;
    struct zone *zone; // the result

    const struct frame *frame;
    const struct zone *source;
    struct zone *scratch;
    struct frame_map map;
    uint32_t next;
    struct orbit orbit;   // its symmetry is NULL if there is none
    struct stepper probe; // for the frames of representatives
};

void successors_init(struct successors *successors, struct pool *pool, const struct network *network,
                     const struct program *program, const struct ceilings *ceilings);

// Accepts NULL.
void successors_use_symmetry(struct successors *successors, const struct symmetry *symmetry, bool up_to_symmetry);

// The zone must stay unchanged until the last successors_next().
void successors_begin(struct successors *successors, const state_word *state, const struct frame *frame,
                      const struct zone *zone);

// Fires the next move whose guard meets the zone.
bool successors_next(struct successors *successors);

// The frame of the move's target, or of any state; NULL if its data violates an invariant.
const struct frame *successors_frame(struct successors *successors);
const struct frame *successors_frame_of(struct successors *successors, const state_word *state);

// Computes the target's zone, with the time that can pass there. False if it is empty or `frame` is NULL.
bool successors_enter(struct successors *successors, const struct frame *frame);

#endif
