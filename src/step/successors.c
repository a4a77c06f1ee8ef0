#include "step/successors.h"

void successors_init(struct successors *successors, struct pool *pool, const struct network *network,
                     const struct program *program, const struct ceilings *ceilings) {
    *successors = (struct successors){0};
    stepper_init(&successors->stepper, pool, network, program);
    frames_init(&successors->frames, pool, network, ceilings);
    frame_map_init(&successors->map, pool, successors->frames.clock_count);
    successors->zone = zone_create(pool, successors->frames.clock_count);
    successors->scratch = zone_create(pool, successors->frames.clock_count);
}

void successors_begin(struct successors *successors, const state_word *state, const struct frame *frame,
                      const struct zone *zone) {
    successors->frame = frame;
    successors->source = zone;
    successors->move = NULL;
    successors->next = 0;
    stepper_load(&successors->stepper, state);
    stepper_enumerate(&successors->stepper, &(struct move_filter){.zone = zone, .places = frame->places});
}

// Copies the source only when a constraint really cuts it.
static bool apply_guard(struct successors *successors) {
    const struct constraints guard = move_guard(&successors->stepper, successors->move);
    successors->guarded = successors->source;
    FOR_EACH (constraint, &guard) {
        const struct constraint placed = frame_place(successors->frame, *constraint);
        if (zone_implies(successors->guarded, placed))
            continue;
        if (successors->guarded != successors->scratch)
            zone_assign(successors->scratch, successors->source);
        successors->guarded = successors->scratch;
        if (!zone_constrain(successors->scratch, placed))
            return false;
    }
    return true;
}

static bool succeeded(const struct successors *successors, enum outcome outcome) {
    if (outcome == OUTCOME_FAULT && !successors->ignore_faults)
        machine_raise(&successors->stepper.machine, successors->stepper.machine.fault);
    return outcome == OUTCOME_TRUE;
}

bool successors_next(struct successors *successors) {
    struct stepper *stepper = &successors->stepper;
    while (successors->next < stepper->moves.count) {
        successors->move = &stepper->moves.items[successors->next++];
        if (apply_guard(successors) && succeeded(successors, stepper_fire(stepper, successors->move)))
            return true;
    }
    successors->move = NULL;
    return false;
}

const struct frame *successors_frame(struct successors *successors) {
    const struct frame *frame = NULL;
    return succeeded(successors, frames_find(&successors->frames, &successors->stepper, &frame)) ? frame : NULL;
}

bool successors_enter(struct successors *successors, const struct frame *frame) {
    const struct machine *machine = &successors->stepper.machine;
    return frame && frame_enter(&successors->map, successors->frame, successors->guarded, machine->updates.items,
                                machine->updates.count, frame, successors->zone);
}
